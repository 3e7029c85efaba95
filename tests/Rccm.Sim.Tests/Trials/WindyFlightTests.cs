using Rccm.Records.Traces;
using Rccm.Sim.Geometry;
using Rccm.Sim.Winds;
using Rccm.Trials;

namespace Rccm.Sim.Tests.Trials;

public class WindyFlightTests
{
    private static readonly AirLimits Air = new(Mean: 8, Peak: 12, Sudden: 1, Rate: 3, Vertical: 2.4);

    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void A_hover_in_a_steady_push_of_4_settles_within_5_cm(string autopilot)
    {
        Scenario hover = Hover(autopilot, 6);

        Run run = Trial.Fly(
            hover with { World = hover.World with { Recording = Recorded("0,0,0,0\n1,0,4,0") } }, cancel: Scenarios.Cancel);

        TraceRow last = run.Trace.Last(row => row.Phase == "track");
        Assert.InRange((last.PositionNed - last.ReferenceNed).Length, 0, 0.05);
        Assert.Equal(4, last.WindNed.Y, 1e-9);
    }

    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void In_Dryden_wind_of_8_the_error_is_under_12_cm(string autopilot)
    {
        Scenario hover = Hover(autopilot, 60);

        RunVerdict verdict = Scenarios.Judge(hover with { World = hover.World with { Wind = WindKind.Dryden } });

        Assert.True(verdict.Certified, verdict.FirstDoubt?.Text);
        Assert.InRange(verdict.LargestError, 0.02, 0.12);
    }

    [Fact]
    public void A_heavy_take_off_in_a_strong_wind_is_not_dragged_far_along_the_ground()
    {
        Scenario hover = Hover("px4", 1);
        WorldSettings world = hover.World with { Air = new(12, 12, 0, 0, 0), Wind = WindKind.Gusts, Charge = 0.6 };

        Run run = Trial.Fly(hover with { World = world }, cancel: Scenarios.Cancel);

        IEnumerable<TraceRow> before = run.Trace.TakeWhile(row => row.Phase != "track");
        Assert.InRange(before.Max(row => double.Hypot(row.PositionNed.X, row.PositionNed.Y)), 0.1, 3);
    }

    [Fact]
    public void Moving_air_pushes_through_the_vehicles_own_drag()
    {
        Scenario hover = Hover("px4", 2);

        Run run = Trial.Fly(hover with { World = hover.World with { Air = new(8, 8, 0, 0, 0), Wind = WindKind.Gusts } },
            cancel: Scenarios.Cancel);

        // 0.2·8 + 0.01·8², less a little, because the drag along the tilted axis is smaller.
        Assert.Equal(2.24, run.Trace.Last(row => row.Phase == "track").DisturbanceNed.Length, 0.05);
    }

    [Theory]
    [InlineData("0,3,0,0\n3,-3,0,0", true)]
    [InlineData("0,3,0,0\n0.2,-3,0,0", false)]
    [InlineData("0,7,0,0", false)]
    public void A_recorded_wind_is_within_the_conditions_only_if_it_is_weak_and_slow_enough(string rows, bool within)
    {
        Scenario hover = Hover("px4", 3);

        RunVerdict verdict = Scenarios.Judge(
            hover with { World = hover.World with { Recording = Recorded(rows) } });

        Assert.Equal((within, within), (verdict.WithinConditions, verdict.Certified));
    }

    [Fact]
    public void A_gale_is_named_as_the_cause()
    {
        Scenario calm = Scenarios.Bounded;

        RunVerdict verdict = Scenarios.Judge(calm with { World = calm.World with { Wind = WindKind.Dryden, WindBound = 12 } });

        Assert.False(verdict.WithinConditions);
        Assert.StartsWith("the wind pushed by up to 12 m/s²", verdict.FirstDoubt!.Text);
    }

    [Theory]
    [InlineData("gusts")]
    [InlineData("random")]
    [InlineData("paper")]
    public void The_air_reaches_its_peak_and_keeps_to_its_limits(string kind)
    {
        const double Dt = 0.01;
        var air = new MovingAir(Names.Find<WindKind>(kind)!.Value, Air, seed: 2);
        Vector3D[] blown = [.. Enumerable.Range(0, 60_000).Select(i => air.Blow(i * Dt, Dt, default, default))];

        Assert.InRange(blown.Max(each => each.Horizontal.Length), 0.99 * Air.Peak, Air.Peak + 1e-9);
        Assert.InRange(blown.Max(each => Math.Abs(each.Z)), 0, Air.Vertical + 1e-9);
        Assert.InRange(
            blown.Zip(blown.Skip(50), (a, b) => (a - b).Length).Max(), 0.5, (2 * Air.Sudden) + (50 * Dt * Air.Rate) + 1e-9);
    }

    [Fact]
    public void A_recorded_wind_is_linear_between_rows_and_steady_beyond_them()
    {
        RecordedWind wind = Recorded("1,2,0,0\n3,0,4,-1");

        Assert.Equal(
            [new(2, 0, 0), new(2, 0, 0), new(1, 2, -0.5), new(0, 4, -1)],
            new[] { -5.0, 1, 2, 9 }.Select(t => wind.Blow(t, 0.004, default, default)));
        Assert.Contains("must rise", Assert.Throws<Formats.InputException>(() => Recorded("1,0,0,0\n1,1,0,0")).Message);
    }

    private static RecordedWind Recorded(string rows) => RecordedWind.Parse($"t,wx,wy,wz\n{rows}\n", "wind.csv");

    /// <summary>At a height of 5 m, planned for a wind of 8 m/s gusting to 12.</summary>
    private static Scenario Hover(string autopilot, double seconds) => Scenarios.On(
        autopilot, Scenarios.Planned(
            $"start = [0, 0, 5]\ngoal = {{ position = [0, 0, 5], hold = {seconds} }}", new(WindSpeed: 8)));
}
