using Rccm.Formats.Vehicles;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Sim.Tests.Physics;

public class AirframeTests
{
    private const double G = RigidBody.Gravity;

    private static readonly BodyState HighUp = BodyState.AtRest(new(0, 0, -10_000));
    private static readonly Vehicle Bare = BuiltInVehicles.Quad500 with { Drag = Drag.None, Battery = null };

    [Fact]
    public void Free_fall_follows_the_parabola_and_the_accelerometer_reads_nothing()
    {
        Airframe airframe = Fly(new(Bare, HighUp with { VelocityNed = new(3, -2, -5) }), seconds: 2);

        AssertNear(new(6, -4, -10_000 - 10 + (2 * G)), airframe.State.PositionNed, 1e-8);
        AssertNear(Vector3D.Zero, airframe.SpecificForceFrd, 1e-9);
    }

    [Fact]
    public void Body_drag_gives_the_hyperbolic_approach_to_terminal_velocity()
    {
        const double Body = 0.05;
        Airframe airframe = Fly(new(Bare with { Drag = new(0, 0, Body) }, HighUp), seconds: 3);

        double terminal = Math.Sqrt(G / Body);
        Assert.Equal(terminal * Math.Tanh(3 * G / terminal), airframe.State.VelocityNed.Z, 1e-8);
    }

    [Fact]
    public void Rotor_drag_acts_in_the_rotor_plane_and_axial_drag_across_it()
    {
        Airframe airframe = Fly(
            new(Bare with { Drag = new(0.7, 0.2, 0) }, HighUp with { VelocityNed = new(4, 0, 0) }), seconds: 2);

        AssertNear(new(4 * Math.Exp(-1.4), 0, G / 0.2 * (1 - Math.Exp(-0.4))), airframe.State.VelocityNed, 1e-8);
    }

    [Fact]
    public void A_symmetric_body_precesses_at_the_rate_of_eulers_equations()
    {
        Airframe airframe = Fly(new(Bare, HighUp with { RatesFrd = new(1, 0, 5) }), seconds: 2);

        double angle = 2 * 5 * (Bare.Inertia.Yaw - Bare.Inertia.Roll) / Bare.Inertia.Roll;
        AssertNear(new(Math.Cos(angle), Math.Sin(angle), 5), airframe.State.RatesFrd, 1e-7);
    }

    [Fact]
    public void A_tumbling_body_keeps_its_angular_momentum_in_the_world()
    {
        Vector3D inertia = new(0.03, 0.04, 0.1), rates = new(0.3, 6, 0.2);
        Airframe airframe = Fly(new(BuiltInVehicles.Paper, HighUp with { RatesFrd = rates }), seconds: 5);

        AssertNear(rates.Times(inertia), airframe.State.Attitude.ToWorld(airframe.State.RatesFrd.Times(inertia)), 1e-8);
    }

    [Fact]
    public void Halving_the_step_divides_the_error_by_sixteen()
    {
        Vector3D End(double dt)
        {
            Airframe airframe = new(BuiltInVehicles.Quad500 with { Battery = null }, BodyState.AtRest(new(0, 0, -50)) with
            {
                VelocityNed = new(5, 1, 0),
                RatesFrd = new(2, -3, 4),
            });
            airframe.Power.Demand = new(0.5, 0.47, 0.52, 0.46);
            return Fly(airframe, seconds: 1, dt).State.PositionNed;
        }

        Vector3D exact = End(1.0 / 4000);
        double order = Math.Log2((End(1.0 / 100) - exact).Length / (End(1.0 / 200) - exact).Length);
        Assert.InRange(order, 3.8, 4.2);
    }

    [Theory]
    [InlineData(0, -1, 1, 1)] // Front right: lifts the right side and the nose, and spins anticlockwise.
    [InlineData(1, 1, -1, 1)]
    [InlineData(2, 1, 1, -1)]
    [InlineData(3, -1, -1, -1)]
    public void Each_motor_turns_the_body_as_in_the_quad_x_order(int motor, int roll, int pitch, int yaw)
    {
        Airframe airframe = new(Bare, HighUp);
        airframe.Power.Demand = new(motor == 0 ? 1 : 0, motor == 1 ? 1 : 0, motor == 2 ? 1 : 0, motor == 3 ? 1 : 0);

        Vector3D rates = Fly(airframe, seconds: 0.02).State.RatesFrd;
        Assert.Equal((roll, pitch, yaw), (Math.Sign(rates.X), Math.Sign(rates.Y), Math.Sign(rates.Z)));
    }

    [Fact]
    public void Facing_east_with_the_nose_down_thrust_pushes_east()
    {
        // A quarter turn right, then 30° nose down, multiplied out by hand.
        (double c, double s) = (Math.Cos(Math.PI / 12) / Math.Sqrt(2), Math.Sin(Math.PI / 12) / Math.Sqrt(2));
        Airframe airframe = new(Bare, HighUp with { Attitude = new(c, new(s, -s, c)) });
        airframe.Power.SpinUp();

        AssertNear(new(0, G / 2, G * (1 - (Math.Sqrt(3) / 2))), Fly(airframe, seconds: 0.1).AccelerationNed, 1e-9);
    }

    [Fact]
    public void Motors_lag_and_saturate()
    {
        Airframe airframe = new(Bare, HighUp);
        airframe.Power.Command(PerRotor.All(7));

        double full = Bare.Mass * G / ((0.7 * 0.5) + (0.3 * 0.25));
        Assert.Equal(full * (1 - Math.Exp(-1)), Fly(airframe, Bare.Rotors.Lag).Power.Thrust, 1e-9);
    }

    [Fact]
    public void The_hover_command_holds_on_a_full_battery_and_sags_with_it()
    {
        Airframe airframe = new(BuiltInVehicles.Quad500, BodyState.AtRest(new(0, 0, -1e6)));
        airframe.Power.SpinUp();
        airframe.Power.Command(PerRotor.All(0.5));
        double weight = airframe.Vehicle.Mass * G;

        Assert.Equal(weight, Fly(airframe, seconds: 0.2).Power.Thrust, 0.002);

        // A minute at 17 A takes 5.7% of 5 A·h, which is 0.16 V of 16.46, and thrust goes with the square.
        Assert.Equal(Math.Pow(1 - (0.16 / 16.46), 2), Fly(airframe, seconds: 60).Power.Thrust / weight, 0.002);
    }

    [Fact]
    public void On_the_ground_it_stands_still_in_the_wind_and_feels_its_weight()
    {
        Airframe airframe = Fly(new(Bare, BodyState.AtRest(new(1, 2, 0))), seconds: 10, wind: new(2, 0, 0));

        AssertNear(new(1, 2, 0), airframe.State.PositionNed, 1e-9);
        AssertNear(new(0, 0, -G), airframe.SpecificForceFrd, 1e-9);
    }

    [Theory]
    [InlineData(0.1, false)]
    [InlineData(1, true)]
    public void A_drop_is_a_crash_only_from_a_height(double height, bool crash)
    {
        Airframe airframe = Fly(new(Bare, BodyState.AtRest(new(0, 0, -height))), seconds: 3);

        Assert.Equal((crash, true), (airframe.Crashed, airframe.OnGround));
    }

    [Fact]
    public void The_nine_state_model_agrees_with_the_closed_form_for_a_steady_pitch_rate()
    {
        NineStateModel state = new(default, default, new(10, 0, 0));
        for (int i = 0; i < 250; i++)
        {
            state = state.Step(new(0, 0, 1), windNed: new(0, 0.5, 0), gravity: 9, dt: 0.004);
        }

        AssertNear(new(10 * (Math.Sin(1) - 1), 0.25, 4.5 - (10 * (1 - Math.Cos(1)))), state.PositionNed, 1e-10);
    }

    private static Airframe Fly(Airframe airframe, double seconds, double dt = 0.004, Vector3D wind = default)
    {
        for (int i = 0; i < Math.Round(seconds / dt); i++)
        {
            airframe.Step(dt, wind);
        }

        return airframe;
    }

    private static void AssertNear(Vector3D expected, Vector3D actual, double tolerance) =>
        Assert.True((expected - actual).Length <= tolerance, $"Expected {expected}, but got {actual}.");
}
