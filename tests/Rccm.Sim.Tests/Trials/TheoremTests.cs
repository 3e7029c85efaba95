using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Records.Traces;
using Rccm.Sim.Geometry;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Adversaries;
using Rccm.Trials.Campaigns;

namespace Rccm.Sim.Tests.Trials;

/// <summary>
/// Holds the prover's figures against the controller that flies. The two share no equation, and on a linear loop the sum of the
/// sizes of an impulse response is the exact worst case, so the figures must agree from above and from below.
/// </summary>
public class TheoremTests
{
    private const double Dt = ImpulseResponse.Period, Small = 0.01;

    private static readonly Certificate Flat = CertificateFile.Load("flat");

    [Theory]
    [InlineData(0.055, 0.031)]
    [InlineData(0.005, 0.0)]
    [InlineData(0.02, 0.15)]
    [InlineData(0.2, 0.04)]
    public void The_controllers_exact_worst_cases_are_within_what_is_proved_and_near_it(double lag, double delay)
    {
        foreach (LoopInput input in new[] { LoopInput.Fast, LoopInput.Drift, LoopInput.Offset, LoopInput.OffsetDrift })
        {
            Vec3 shares = SharesOfProved(Flat, Flat, input, lag, delay);

            Assert.True(shares is { X: > 0.6 and <= 1, Y: > 0.85 and <= 1.002, Z: > 0.85 and <= 1.002 },
                $"{input}: {shares.X} {shares.Y} {shares.Z}");
        }
    }

    [Fact]
    public void An_observer_that_differs_from_the_proved_one_is_caught()
    {
        LoopGains gains = Flat.Loop!.Gains, slower = LoopGains.Usual(gains.Feedback, 0);

        Assert.True(
            SharesOfProved(Flat with { Loop = Flat.Loop with { Gains = slower } }, Flat, LoopInput.Drift, 0.055, 0.031).X > 1);
    }

    [Fact]
    public void A_lag_that_is_left_out_of_the_proof_is_caught()
    {
        double[][][] lagless = [.. Flat.Loop!.Peaks.Select(output => output.Select(_ => output[0]).ToArray())];

        Assert.True(
            SharesOfProved(Flat, Flat with { Loop = Flat.Loop with { Peaks = lagless } }, LoopInput.Fast, 0.055, 0.031).X > 1);
    }

    [Fact]
    public void A_tube_a_quarter_as_wide_fails_a_campaign_though_no_tick_outside_it_is_certified()
    {
        double[][][] peaks = [.. Flat.Loop!.Peaks];
        peaks[(int)LoopOutput.Position] =
            [.. peaks[(int)LoopOutput.Position].Select(row => row.Select(gain => gain / 4).ToArray())];
        Scenario planted = Scenarios.With(CertificateFile.Seal(Flat with { Loop = Flat.Loop with { Peaks = peaks } }));

        CampaignSummary summary =
            new Campaign(planted, 1, Runs: 2) { Wind = WindKind.Worst }.Fly(cancel: Scenarios.Cancel).Summaries[0];

        Assert.Equal((2, 0), (summary.BrokenPromises, summary.FalseGuarantees));
    }

    [Theory]
    [InlineData(0.055, 0.031)]
    [InlineData(0.01, 0.0)]
    public void On_a_linear_loop_the_worst_wind_reaches_nine_tenths_of_the_exact_worst_case(double lag, double delay)
    {
        OnboardCertificate certificate = OnboardCertificates.From(Flat);
        var settings = new ControllerSettings { Lead = lag, RateDelay = delay };
        var adversary = new Adversary(ImpulseResponse.Of(certificate, settings), seed: 1);
        var controller = new QuadrotorController(certificate, settings);
        var vehicle = new LaggedVehicle(lag, delay, certificate.Gravity);
        Vector3D first = adversary.Next(0, Dt).Fast;
        double largest = 0;
        for (double t = 0; t < 10; t += Dt)
        {
            double error = Math.Abs(vehicle.State.PositionNed.X);
            vehicle.Step(
                controller.Step(vehicle.State, default, Dt).RatesFrd.Y, Small * adversary.Next(error, Dt).Fast.Dot(first), Dt);
            largest = Math.Max(largest, error / Small);
        }

        Assert.InRange(largest / WorstCases(certificate, settings, LoopInput.Fast).X, 0.9, 1.001);
    }

    /// <summary>
    /// Of position, acceleration and jerk: the worst cases of one certificate's controller over another's claims.
    /// </summary>
    private static Vec3 SharesOfProved(Certificate flown, Certificate claimed, LoopInput input, double lag, double delay)
    {
        LoopProof proof = OnboardCertificates.From(claimed).Loop!;
        var delays = new LoopDelays(lag, delay, Dt / 2, 0);
        double Peak(LoopOutput output) => proof.Peak(output, input, delays.Lead);
        double position = Peak(LoopOutput.Position)
            + (delays.Moment * (Peak(LoopOutput.Lean) + (delays.Lead * proof.Gains.Wind * Peak(LoopOutput.VelocityInnovation))));
        Vec3 worst = WorstCases(OnboardCertificates.From(flown), new ControllerSettings { Lead = lag, RateDelay = delay }, input);
        return new(worst.X / position, worst.Y / Peak(LoopOutput.Acceleration), worst.Z / Peak(LoopOutput.Jerk));
    }

    /// <summary>Flies one small pulse of the input for 8 s, and sums the sizes of position, acceleration and jerk.</summary>
    private static Vec3 WorstCases(OnboardCertificate certificate, ControllerSettings settings, LoopInput input)
    {
        double g = certificate.Gravity, slide = 0;
        var controller = new QuadrotorController(certificate, settings);
        var vehicle = new LaggedVehicle(settings.Lead, settings.RateDelay, g);
        Vec3 sums = default;
        for (int tick = 0; tick < 2000; tick++)
        {
            // A pulse in a rate is a step in what it is the rate of.
            double size = input is LoopInput.Drift or LoopInput.OffsetDrift ? Small * Dt : tick == 0 ? Small : 0;
            bool pushes = input is LoopInput.Fast or LoopInput.Drift;
            StateEstimate seen = vehicle.State;
            seen.PositionNed += new Vec3(slide, 0, 0);
            ControlOutput output = controller.Step(seen, default, Dt);
            double cancelled = input == LoopInput.Drift && tick > 0 ? size : 0;
            double acceleration = -g * Math.Tan(controller.Loop.Readings.Attitude.Z);
            sums += new Vec3(
                Math.Abs(seen.PositionNed.X), Math.Abs(acceleration + cancelled), Math.Abs(g * controller.Loop.Readings.Input.Z)) / Small;
            vehicle.Step(output.RatesFrd.Y, pushes ? size : 0, Dt);
            slide += pushes ? 0 : size * Dt;
        }

        return sums;
    }
}
