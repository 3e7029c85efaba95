using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// The only place where a setpoint is written. Whatever it is given, what it sends is finite and in range: on PX4 a thrust that
/// is not a number stops the motors.
/// </summary>
internal sealed class CommandGate
{
    /// <summary>About any one axis, in rad/s. The controller's own limit is below it.</summary>
    public const double FastestRate = 12.5;

    private readonly Uplink uplink;
    private readonly ThrustModel model;

    public CommandGate(Uplink uplink, ThrustModel model)
    {
        this.uplink = uplink;
        this.model = model;
    }

    /// <summary>Whether it has been shut. It never opens again.</summary>
    public bool IsShut { get; private set; }

    /// <summary>Whether it has been given something that was not finite.</summary>
    public bool HasRejected { get; private set; }

    /// <summary>Whether a setpoint has gone out since <see cref="BeginTick"/>. The properties below are zero if not.</summary>
    public bool Sent { get; private set; }

    /// <summary>Whether that setpoint had to be changed.</summary>
    public bool Limited { get; private set; }

    public double Throttle { get; private set; }

    public Vec3 RatesFrd { get; private set; }

    public void Shut() => IsShut = true;

    public void BeginTick()
    {
        Sent = Limited = false;
        Throttle = 0;
        RatesFrd = Vec3.Zero;
    }

    /// <summary>Sends the setpoint, or nothing if it is not finite: the autopilot then keeps the one before.</summary>
    public void Send(in Setpoint setpoint, double now)
    {
        double throttle = PortableMath.IsFinite(setpoint.Thrust) ? model.ThrottleFor(setpoint.Thrust) : double.NaN;
        Vec3 rates = setpoint.RatesFrd;
        bool finite = PortableMath.IsFinite(throttle) && rates.IsFinite;
        HasRejected |= !finite;
        if (IsShut || !finite)
        {
            return;
        }

        Throttle = PortableMath.Clamp(throttle, 0, 1);
        RatesFrd = new Vec3(Rate(rates.X), Rate(rates.Y), Rate(rates.Z));
        Limited = Throttle != throttle || (RatesFrd - rates).LengthSquared != 0;
        Sent = uplink.Writer.Write(new SetAttitudeTarget
        {
            TimeBootMs = Uplink.Milliseconds(now),
            TargetSystem = uplink.System,
            TargetComponent = uplink.Component,
            TypeMask = AttitudeTargetTypemask.AttitudeIgnore,
            QW = 1,
            BodyRollRate = (float)RatesFrd.X,
            BodyPitchRate = (float)RatesFrd.Y,
            BodyYawRate = (float)RatesFrd.Z,
            Thrust = (float)Throttle,
        });
    }

    private static double Rate(double rate) => PortableMath.Clamp(rate, -FastestRate, FastestRate);
}
