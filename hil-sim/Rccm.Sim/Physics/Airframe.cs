using Rccm.Formats.Vehicles;
using Rccm.Sim.Geometry;
using Rccm.Sim.Residuals;

namespace Rccm.Sim.Physics;

/// <summary>The physical vehicle: everything below the autopilot. What it holds is the truth.</summary>
internal sealed class Airframe
{
    /// <summary>A touchdown above this speed in m/s, the fall from 0.3 m, or this tilt, is a crash.</summary>
    private const double CrashSpeed = 2.5, CrashTilt = Math.PI / 4;

    /// <summary>The residuals grow from nothing on the ground to their whole size at this height, in metres.</summary>
    private const double ResidualHeight = 0.25;

    private readonly RigidBody body;
    private readonly Ground ground;
    private Rotation residualTurn = Rotation.Identity;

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

    /// <summary>Null for a vehicle that does only what its model says.</summary>
    public ResidualPlayer? Residuals { get; init; }

    /// <summary>What of them acted in the last step. The velocity and the rates of <see cref="State"/> leave it out.</summary>
    public Residual Residual { get; private set; }

    /// <summary>The attitude as the body's own rates have turned it. Holding this does not undo a residual.</summary>
    public Rotation ModelledAttitude => residualTurn.Inverse * State.Attitude;

    /// <summary>The mean over the last step.</summary>
    public Vector3D AccelerationNed { get; private set; }

    /// <summary>What a perfect accelerometer reads.</summary>
    public Vector3D SpecificForceFrd => State.Attitude.ToBody(AccelerationNed - (RigidBody.Gravity * Vector3D.Down));

    /// <summary>What a perfect gyroscope reads.</summary>
    public Vector3D GyroFrd => Residuals is null ? State.RatesFrd : State.RatesFrd + State.Attitude.ToBody(Residual.RateNed);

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
        Residual = Residuals is null ? default : NextResidual(Residuals, dt);
        State = body.Step(before, Power.Step(dt), windNed + Residual.DisturbanceNed, airNed, dt);
        if (Residuals is not null)
        {
            // The body slides and turns beside its own motion, so no loop of the autopilot's can cancel either, and the estimated
            // position stays the true one.
            Rotation turn = Rotation.About(dt * Residual.RateNed);
            State = State with { PositionNed = State.PositionNed + (dt * Residual.OffsetNed), Attitude = turn * State.Attitude };
            residualTurn = (turn * residualTurn).Normalised();
        }

        AccelerationNed = (State.VelocityNed - before.VelocityNed) / dt;
        if (OnGround && !ground.Touches(before))
        {
            Crashed |= before.VelocityNed.Length > CrashSpeed || before.Attitude.Tilt > CrashTilt;
        }
    }

    private Residual NextResidual(ResidualPlayer player, double dt)
    {
        double share = Math.Min(1, ground.Gap(State) / ResidualHeight);
        Residual played = share > 0 ? share * player.Advance(dt) : default;

        // The record's thrust axis was not this one. The rate keeps its size, and is laid at right angles to this axis.
        Vector3D axis = State.Attitude.BodyDown, across = played.RateNed - (played.RateNed.Dot(axis) * axis);
        return played with { RateNed = played.RateNed.Length * across.UnitOr(Vector3D.Zero) };
    }
}
