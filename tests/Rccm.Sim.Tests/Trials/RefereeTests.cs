using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Planning.Scenes;
using Rccm.Records.Traces;
using Rccm.Sim.Autopilots;
using Rccm.Trials;
using Rccm.Trials.Judging;

namespace Rccm.Sim.Tests.Trials;

/// <summary>A campaign that finds no false guarantee is worth something only if the referee can find one.</summary>
public class RefereeTests
{
    [Theory]
    [InlineData(true, 0.29, 0, 0, 0)]
    [InlineData(true, 0.31, 0, 1, 0)]
    [InlineData(false, 0.31, 0, 0, 0)]
    [InlineData(true, 0.5, -0.25, 0, 1)] // The estimate was inside the tube.
    [InlineData(true, 0.5, -0.15, 1, 0)] // It was not, so the estimator's error is no excuse.
    [InlineData(true, double.NaN, 0, 1, 0)]
    public void A_false_guarantee_is_a_certified_tick_outside_the_tube_that_the_estimator_does_not_explain(
        bool certified, double north, double estimatorError, long falseGuarantees, long excursions)
    {
        var referee = new Referee(Scenarios.Demo, keepTrace: false);
        var status = new FlightStatus { Phase = FlightPhase.Hold, Certified = certified, Tube = 0.3 };
        referee.Observe(
            new Claim(status, Vec3.Zero, Vec3.Zero),
            new Truth(new(north, 0, 0), default, default, new(estimatorError, 0, 0), FlightMode.Companion, Crashed: false));

        RunVerdict verdict = referee.Conclude([]).Record.Verdict;
        Assert.Equal((falseGuarantees, excursions), (verdict.FalseGuarantees, verdict.EstimatorExcursions));
    }

    [Theory]
    [InlineData(0.6, 0, false)]
    [InlineData(1.3, 0, true)]
    [InlineData(1.3, 1, false)] // A push that shakes the vehicle calls for such rates.
    [InlineData(3.0, 1, true)]
    public void An_oscillation_is_a_lasting_roll_or_pitch_rate_that_neither_plan_nor_wind_explains(
        double amplitude, double push, bool oscillated)
    {
        var referee = new Referee(Scenarios.Demo, keepTrace: false);
        for (double t = 0; t < 10; t += 0.004)
        {
            double wave = Math.Sin(4 * Math.PI * t);
            var status = new FlightStatus { Time = t, Phase = FlightPhase.Track, RatesFrd = new(0, amplitude * wave, 2) };
            referee.Observe(
                new Claim(status, Vec3.Zero, Vec3.Zero),
                new Truth(default, default, new(1 + (push * wave), 0, 0), default, FlightMode.Companion, Crashed: false));
        }

        RunVerdict verdict = referee.Conclude([]).Record.Verdict;
        Assert.Equal(amplitude / Math.Sqrt(2), verdict.RmsRollPitchRate, 0.01);
        Assert.Equal(oscillated, verdict.Oscillated);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Leaving_the_tube_breaks_a_promise_only_if_the_plan_closed(bool closes)
    {
        var referee = new Referee(Scenarios.Demo, keepTrace: false);
        Doubts doubts = closes ? Doubts.WindHigh : Doubts.OutsideEnvelope;
        referee.Observe(
            new Claim(new FlightStatus { Phase = FlightPhase.Track, Tube = 0.3, Doubts = doubts }, Vec3.Zero, Vec3.Zero),
            new Truth(new(0.4, 0, 0), default, default, default, FlightMode.Companion, Crashed: false));

        Assert.Equal(closes, referee.Conclude([]).Record.Verdict.BrokePromise);
    }

    [Fact]
    public void A_certificate_that_overstates_its_tube_is_caught_on_the_nine_state_model()
    {
        Scenario honest = Scenarios.On("none");
        Dictionary<string, double> tubes = new(honest.Certificate.Tubes) { ["position"] = 0.05 };
        var forged = CertificateFile.Seal(honest.Certificate with { Tubes = tubes });
        Scenario scenario = new Scenario(honest.Plan, forged, honest.Vehicle) with { World = honest.World, NineState = true };

        RunVerdict verdict = Scenarios.Judge(scenario);
        Assert.True(verdict is { FalseGuarantees: > 100, LeftTube: true });
    }

    [Theory]
    [InlineData(0.15, true)]
    [InlineData(0.7, false)]
    public void The_vehicles_sphere_touching_an_obstacle_is_a_collision(double above, bool collides)
    {
        // A ball above the highest place on the plan, which a vehicle of radius 0.4 passes within its tube.
        Trajectory plan = Scenarios.Demo.Plan;
        Vec3 top = Enumerable.Range(0, 1000).Select(i => plan.Sample(plan.Duration * i / 999).PositionNed).MinBy(p => p.Z);
        string toml = FormattableString.Invariant(
            $"frame = 'ned'\nvehicle_radius = 0.4\n[[sphere]]\ncenter = [{top.X}, {top.Y}, {top.Z - above - 0.5}]\nradius = 0.5");

        RunVerdict verdict = Scenarios.Judge(Scenarios.Demo with { Scene = SceneFile.Parse(toml, "ball.toml") });
        Assert.Equal(collides, verdict.Collided);
        Assert.Equal(above - 0.4, verdict.LeastClearance!.Value, verdict.LargestError);
    }
}
