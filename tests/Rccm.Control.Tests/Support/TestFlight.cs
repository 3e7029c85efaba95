namespace Rccm.Control.Tests;

/// <summary>
/// A controller in a loop with a point mass whose body rates and thrust follow their commands with first-order lags.
/// </summary>
internal sealed class TestFlight(QuadrotorController controller, double gravity)
{
    private const int Substeps = 4;

    private readonly Vec3 gravityNed = new(0, 0, gravity);
    private double thrust = gravity;

    public TestFlight(OnboardCertificate certificate, ControllerSettings settings)
        : this(new QuadrotorController(certificate, settings), certificate.Gravity)
    {
    }

    public QuadrotorController Controller => controller;

    public Vec3 Position { get; set; }

    public Vec3 Velocity { get; set; }

    public Quat Attitude { get; set; } = Quat.Identity;

    public Vec3 Rates { get; set; }

    public double Time { get; private set; }

    public double RateLag { get; init; }

    public double ThrustLag { get; init; }

    public (double Rotor, double Axial, double Body) Drag { get; init; }

    public Func<double, Vec3> Wind { get; set; } = _ => Vec3.Zero;

    public Func<double, ReferencePoint> Plan { get; set; } = t => Figure.At(t);

    /// <summary>What the estimator makes of the truth.</summary>
    public Func<StateEstimate, StateEstimate> Estimator { get; set; } = truth => truth;

    public List<Sample> Fly(double seconds) =>
        [.. Enumerable.Range(0, (int)Math.Round(seconds / Fixtures.Dt)).Select(_ => Tick())];

    private Sample Tick()
    {
        ReferencePoint reference = Plan(Time);
        var truth = new StateEstimate { PositionNed = Position, VelocityNed = Velocity, Attitude = Attitude, RatesFrd = Rates };
        ControlOutput output = controller.Step(Estimator(truth), reference, Fixtures.Dt);
        for (int i = 0; i < Substeps; i++)
        {
            Advance(output, Fixtures.Dt / Substeps);
        }

        return new Sample(truth, (truth.PositionNed - reference.PositionNed).Length, output);
    }

    private void Advance(ControlOutput command, double h)
    {
        Rates += (1 - Math.Exp(-h / RateLag)) * (command.RatesFrd - Rates);
        thrust += (1 - Math.Exp(-h / ThrustLag)) * (command.Thrust - thrust);
        Quat middle = Attitude.Advanced(Rates, h / 2);
        Vec3 air = middle.ToFrd(Velocity);
        Vec3 forceFrd =
            -new Vec3(Drag.Rotor * air.X, Drag.Rotor * air.Y, (Drag.Axial * air.Z) + thrust) - (Drag.Body * air.Length * air);
        Vec3 acceleration = middle.ToNed(forceFrd) + gravityNed + Wind(Time);
        Position += h * Velocity.Plus(h / 2, acceleration);
        Velocity += h * acceleration;
        Attitude = Attitude.Advanced(Rates, h).Normalized();
        Time += h;
    }

    public sealed record Sample(StateEstimate Truth, double Error, ControlOutput Output);
}
