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

/// <summary>Shows that the adversary and the referee are strong enough for a campaign to mean something.</summary>
public class TheoremTests
{
    private const double Dt = ImpulseResponse.Period, Small = 0.01;

    private static readonly Certificate Flat = CertificateFile.Load("flat");

    [Fact]
    public void A_tube_a_quarter_as_wide_fails_a_campaign_though_no_tick_outside_it_is_certified()
    {
        Scenario honest = Scenarios.With(Flat);
        LoopProof proof = new TubeBudget(honest.Onboard, honest.ControllerSettings).Proof;
        double[] peaks =
            [.. proof.Peaks.Select((gain, cell) => cell / LoopProof.Inputs == (int)LoopOutput.Position ? gain / 4 : gain)];
        Scenario planted =
            honest with { Onboard = honest.Onboard.With(honest.Onboard.Loop, new(peaks, proof.Noise, proof.LatencyLimit)) };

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

        Assert.InRange(largest / (ImpulseResponse.Of(certificate, settings).Sum(Math.Abs)), 0.9, 1.01);
    }
}
