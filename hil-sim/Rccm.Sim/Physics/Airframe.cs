using Rccm.Formats.Vehicles;
using Rccm.Sim.Geometry;

namespace Rccm.Sim.Physics;

/// <summary>The physical vehicle: everything below the autopilot. What it holds is the truth.</summary>
internal sealed class Airframe
{
    /// <summary>A touchdown above this speed in m/s, the fall from 0.3 m, or this tilt, is a crash.</summary>
    private const double CrashSpeed = 2.5, CrashTilt = Math.PI / 4;

    private readonly RigidBody body;
    private readonly Ground ground;

    public Airframe(Vehicle vehicle, BodyState start, double charge = 1, Ground? ground = null)
    {
        this.ground = ground ?? new Ground();
        body = new(vehicle, this.ground);
        Vehicle = vehicle;
        Power = new(vehicle, charge);
        State = start;
    }

    public Vehicle Vehicle { get; }

    public Powertrain Power { get; }

    public BodyState State { get; private set; }

    /// <summary>The mean over the last step.</summary>
    public Vector3D AccelerationNed { get; private set; }

    /// <summary>What a perfect accelerometer reads.</summary>
    public Vector3D SpecificForceFrd => State.Attitude.ToBody(AccelerationNed - (RigidBody.Gravity * Vector3D.Down));

    public bool OnGround => ground.Touches(State);

    /// <summary>Whether it has ever met the ground too fast or too steeply.</summary>
    public bool Crashed { get; private set; }

    /// <summary>What air that moves adds to the drag of still air, in m/s².</summary>
    public Vector3D PushOf(Vector3D airNed) =>
        body.Deceleration(State.VelocityNed, State.Attitude.BodyDown)
        - body.Deceleration(State.VelocityNed - airNed, State.Attitude.BodyDown);

    /// <param name="dt">At most a few milliseconds.</param>
    /// <param name="windNed">The disturbance as an acceleration, held over the step.</param>
    /// <param name="airNed">The air's velocity, likewise.</param>
    public void Step(double dt, Vector3D windNed, Vector3D airNed = default)
    {
        BodyState before = State;
        State = body.Step(before, Power.Step(dt), windNed, airNed, dt);
        AccelerationNed = (State.VelocityNed - before.VelocityNed) / dt;
        if (OnGround && !ground.Touches(before))
        {
            Crashed |= before.VelocityNed.Length > CrashSpeed || before.Attitude.Tilt > CrashTilt;
        }
    }
}
