using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots.Control;
using Rccm.Sim.Autopilots.Protocol;
using Rccm.Sim.Physics;

namespace Rccm.Sim.Autopilots;

/// <summary>PX4 as a companion sees it in Offboard mode.</summary>
/// <remarks>
/// It keeps PX4's traps. A bad mask or a NaN thrust stops the motors. A mode is acknowledged twice, the first time always as
/// accepted, and a refusal is an event. When setpoints stop it flies on for COM_OF_LOSS_T, fails safe, and re-enters Offboard if
/// they resume. Integer parameters travel bytewise. It accepts any stream rate, and then slows all streams to half the line.
/// </remarks>
internal sealed class Px4Model : AutopilotModel
{
    /// <summary>The part of the data rate that our streams get. PX4 spends the rest on streams that are not modelled.</summary>
    private const double ModelledShare = 0.75;

    private static readonly (FlightMode Mode, int Main, int Sub)[] Modes =
    [
        (FlightMode.Pilot, 3, 0), (FlightMode.Hold, 4, 3), (FlightMode.Return, 4, 5), (FlightMode.Land, 4, 6),
        (FlightMode.Companion, 6, 0),
    ];

    private readonly Parameter lossTimeout, lossAction, thrustModel, batteryScaling, dataRate, disarmLanded, disarmIdle;

    /// <summary>
    /// The mode that was last chosen. A failsafe does not change it, which is why Offboard comes back by itself.
    /// </summary>
    private FlightMode intended = FlightMode.Pilot;

    /// <summary>The last chosen mode in which it can be armed. It returns to that on disarming, even if it is Offboard.</summary>
    private FlightMode afterDisarming = FlightMode.Pilot;
    private SetAttitudeTarget setpoint;
    private long? setpointMicros;

    public Px4Model(AutopilotSettings settings, Airframe airframe, long seed)
        : base(settings, airframe, seed, settings.Kind == AutopilotKind.Ideal ? AutopilotTraits.Ideal : AutopilotTraits.Px4)
    {
        lossTimeout = Parameters.Add("COM_OF_LOSS_T", 1);
        lossAction = Parameters.Add("COM_OBL_RC_ACT", 0, MavParamType.Int32);
        thrustModel = Parameters.Add("THR_MDL_FAC", 0);
        batteryScaling = Parameters.Add("MC_BAT_SCALE_EN", 0, MavParamType.Int32);
        dataRate = Parameters.Add("MAV_1_RATE", 0, MavParamType.Int32);
        disarmLanded = Parameters.Add("COM_DISARM_LAND", 2);
        disarmIdle = Parameters.Add("COM_DISARM_PRFLT", 10);
        Parameters.Add("MPC_THR_HOVER", airframe.Vehicle.Thrust.Hover); // It does not act on a rate setpoint's thrust.
    }

    public override bool InFailsafe => Mode != intended;

    public override uint CustomMode
    {
        get
        {
            (_, int main, int sub) = Array.Find(Modes, entry => entry.Mode == Mode);
            return (uint)((main << 16) | (sub << 24));
        }
    }

    protected override bool ModeCanArm =>
        Mode is FlightMode.Pilot or FlightMode.Hold || (Mode == FlightMode.Companion && StreamIsAlive);

    private bool StreamIsAlive => setpointMicros is { } last && Micros.ToSeconds(NowMicros - last) <= lossTimeout.Value;

    public override void Accept(in SetAttitudeTarget setpoint) => (this.setpoint, setpointMicros) = (setpoint, NowMicros);

    public override double StreamBudget(int baud) => ModelledShare * (dataRate.Value > 0 ? dataRate.Value : baud / 20.0);

    public override void Obey(in CommandLong command, Replies replies)
    {
        MavResult result = MavResult.Unsupported;
        if (command.Command == MavCmd.DoSetMode)
        {
            // The receiver acknowledges before the commander has decided, and the commander then does so again.
            replies.Acknowledge(command, MavResult.Accepted);
            (int main, int sub) = ((int)command.Param2, (int)command.Param3);
            int index = Array.FindIndex(Modes, entry => entry.Main == main && (entry.Sub == 0 || entry.Sub == sub));
            result = index >= 0 && Select(Modes[index].Mode) ? MavResult.Accepted : MavResult.TemporarilyRejected;
        }
        else if (command.Command is MavCmd.NavLand or MavCmd.NavReturnToLaunch)
        {
            Select(command.Command == MavCmd.NavLand ? FlightMode.Land : FlightMode.Return);
            result = MavResult.Accepted;
        }
        else if (command.Command == MavCmd.ComponentArmDisarm)
        {
            result = ArmOrDisarm(command, MavResult.TemporarilyRejected);
        }

        replies.Acknowledge(command, result);
        if (result == MavResult.TemporarilyRejected)
        {
            replies.RaiseEvent(NowMicros);
        }
    }

    protected override bool Select(FlightMode mode)
    {
        // Disarmed, it takes any mode.
        if (Armed && ((mode == FlightMode.Companion && !StreamIsAlive) || (mode == FlightMode.Hold && Settings.MotionCapture)))
        {
            return false;
        }

        afterDisarming = mode is FlightMode.Land or FlightMode.Return ? afterDisarming : mode;
        Enter(intended = mode);
        return true;
    }

    protected override void OnDisarm() => Enter(intended = afterDisarming);

    protected override void Supervise()
    {
        if (intended == FlightMode.Companion)
        {
            // With no radio, every action that needs a pilot falls through to Return.
            Enter(StreamIsAlive || !Armed ? FlightMode.Companion : lossAction.Value switch
            {
                4 => FlightMode.Land,
                5 => Settings.MotionCapture ? FlightMode.Land : FlightMode.Hold,
                _ => FlightMode.Return,
            });
        }
    }

    protected override RateSetpoint FollowCompanion()
    {
        if (setpoint.TypeMask != AttitudeTargetTypemask.AttitudeIgnore || !float.IsFinite(setpoint.Thrust))
        {
            return default;
        }

        double command = Math.Clamp(setpoint.Thrust / (batteryScaling.Value != 0 ? Airframe.Power.VoltageRatio : 1), 0, 1);

        // THR_MDL_FAC = k takes the command for k·u² + (1 − k)·u, and sends u to the motors.
        double motor = thrustModel.Value > 0 ? new ThrustCurve(Hover: 0, Expo: thrustModel.Value).Command(command) : command;
        return new(
            new(setpoint.BodyRollRate, setpoint.BodyPitchRate, setpoint.BodyYawRate), Airframe.Vehicle.Thrust.Share(motor));
    }

    /// <summary>The wait for a take-off starts only after a second of spooling up. A value of 0 or less means never.</summary>
    protected override double SecondsToDisarm(bool hasFlown) =>
        (hasFlown ? disarmLanded : disarmIdle).Value is > 0 and var seconds
            ? seconds + (hasFlown ? 0 : 1)
            : double.PositiveInfinity;
}
