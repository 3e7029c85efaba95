using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Fuzz;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Planning.Tests;

/// <summary>The loop is fitted to the vehicle, its measured noise and the wind, and the plan keeps it.</summary>
public class LoopFitTests
{
    private const string Hover = "duration,x^0,y^0,z^0\n10,0,0,3\n";

    private static readonly PlanLoader Quiet = new(null, BuiltInVehicles.Quad500) { Conditions = new(WindSpeed: 3) };

    private static readonly PlanLoader Rough = Quiet with { Vehicle = NoiseSamples.Measured };

    [Fact]
    public void A_hover_of_the_default_vehicle_in_8_gusting_to_12_closes_within_40_centimetres()
    {
        LoadedPlan loaded = Load(Quiet with { Conditions = new(WindSpeed: 8, GustSpeed: 12) });

        Assert.Null(PlanCheck.Judge(loaded.Plan, loaded.Problem));
        Assert.InRange(loaded.Problem.Tube, 0, 0.40);
    }

    [Fact]
    public void A_loop_in_which_the_noise_would_shake_the_vehicle_closes_nothing_and_a_fitted_one_does()
    {
        static double[] Louder(double[] spectrum) => [.. spectrum.Select(band => 2.3 * band)];
        VehicleNoise noise = NoiseSamples.Satellite;
        noise = noise with
        {
            Disturbance = Louder(noise.Disturbance),
            Offset = Louder(noise.Offset),
            Rate = Louder(noise.Rate),
            Axial = Louder(noise.Axial!),
        };
        PlanLoader loud = Rough with { Vehicle = Rough.Vehicle with { Noise = noise } };

        (LoadedPlan stiff, LoadedPlan fitted) = (Load(loud with { Certificate = Given.Unfitted.Certificate }), Load(loud));

        Assert.InRange(stiff.Problem.Closure.Budget.Shaking, 0.5, double.MaxValue);
        Assert.Equal("shaking", PlanCheck.Judge(stiff.Plan, stiff.Problem)?.Limit);
        Assert.InRange(fitted.Problem.Closure.Budget.Shaking, 0.1, 0.5);
        Assert.Null(PlanCheck.Judge(fitted.Plan, fitted.Problem));
    }

    [Theory]
    [InlineData(15, 5, 3)]
    [InlineData(120, 1, 3)]
    [InlineData(120, 5, 0.3)]
    public void The_tube_allows_for_more_noise_after_a_short_or_a_gentle_log(double seconds, double speed, double acceleration)
    {
        PlanningProblem fitted = Load(Rough).Problem;
        TubeBudget After(VehicleNoise log) =>
            new PlanningProblem(fitted.Certificate, Rough.Vehicle with { Noise = log }, fitted.Scene, Rough.Conditions)
                .UpTo(new(5, 3, 3)).Closure.Budget;

        TubeBudget thorough = After(NoiseSamples.Satellite with { Seconds = 120, Speed = 5, Acceleration = 3 });
        TubeBudget slight = After(NoiseSamples.Satellite with { Seconds = seconds, Speed = speed, Acceleration = acceleration });

        Assert.InRange(slight.NoiseMargin / thorough.NoiseMargin, 1.1, 3);
        Assert.InRange(slight.Noise / thorough.Noise, 1.1, 3);
        Assert.Equal(slight.Noise - thorough.Noise, slight.Tube - thorough.Tube, 0.01);
    }

    [Fact]
    public void A_plan_that_was_fitted_to_one_vehicle_keeps_its_loop_on_another_until_it_is_planned_again()
    {
        LoadedPlan made = Load(Quiet);
        string file = PlanFile.Serialize(made.Problem.Stamp(made.Plan));

        (LoadedPlan kept, LoadedPlan again) = (Load(Rough, file), Load(Rough with { Refits = true }, file));

        Assert.Equal(made.Problem.Certificate.Loop!.ToArray(), kept.Problem.Certificate.Loop!.ToArray());
        Assert.NotEqual(made.Problem.Certificate.Loop.ToArray(), again.Problem.Certificate.Loop!.ToArray());
        Assert.Null(PlanCheck.Judge(again.Plan, again.Problem));
    }

    [Fact]
    public void A_certificate_that_is_not_a_default_flies_in_its_own_loop_whatever_the_plan_keeps()
    {
        LoadedPlan made = Load(Quiet);
        OnboardCertificate soft = OnboardCertificates.Load("soft");

        LoadedPlan loaded = Load(Quiet with { Certificate = soft }, PlanFile.Serialize(made.Problem.Stamp(made.Plan)));

        Assert.Equal(soft.Loop!.ToArray(), loaded.Problem.Certificate.Loop!.ToArray());
    }

    private static LoadedPlan Load(PlanLoader loader, string text = Hover) =>
        loader.Parse(text, "hover.csv", TestContext.Current.CancellationToken);
}
