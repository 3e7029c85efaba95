using CsCheck;
using Rccm.Control;
using Rccm.Formats.Plans;

namespace Rccm.Formats.Tests.Plans;

public class PlanFileTests
{
    private const string Header = "duration,x^0,x^1,y^0,y^1,z^0,z^1";

    [Theory]
    [InlineData(WorldFrame.Nwu, 2, -4, -6, -0.75)]
    [InlineData(WorldFrame.Ned, 2, 4, 6, 0.75)]
    [InlineData(WorldFrame.Enu, 4, 2, -6, (Math.PI / 2) - 0.75)]
    public void Columns_are_found_by_name_and_turned_into_north_east_down(
        WorldFrame frame, double north, double east, double down, double yaw)
    {
        Trajectory plan = PlanFile.Parse("YAW^1,z^0,duration,x^1,x^0,y^0,yaw^0\n0.5,6,2,1,1,4,0.25\n", "plan.csv", frame);

        ReferencePoint point = plan.Sample(1);

        Assert.Equal((north, east, down), (point.PositionNed.X, point.PositionNed.Y, point.PositionNed.Z));
        Assert.Equal(yaw, point.Yaw, 1e-15);
    }

    [Fact]
    public void A_saved_plan_reads_back_exactly() => Gen.Double[-50, 50].Array[1, 12].Array[3].Select(
        Gen.Double[0.01, 3], Gen.Enum<WorldFrame>())
        .Sample((axes, duration, frame) =>
        {
            var plan = new Trajectory([new(duration, axes[0], axes[1], axes[2], [])]);

            Trajectory read = PlanFile.Parse(PlanFile.Serialize(plan, frame), "plan.csv");

            Assert.Equal(plan.Sample(duration), read.Sample(duration));
            Assert.False(read.HasYaw);
        }, seed: "0000plans000", threads: 1);

    [Theory]
    [InlineData("samples/crazyswarm-figure8.csv", 7.28)]
    [InlineData("reference/quadrotor-rccm-p-plan-nwu.csv", 9.68)]
    [InlineData("reference/quadrotor-ccm-plan-nwu.csv", 13.93)]
    public void Plans_that_other_tools_wrote_are_read_with_their_rounding(string file, double seconds)
    {
        Trajectory plan = PlanFile.Load(Needs.Shared(file));

        Assert.Equal(seconds, plan.Duration, 0.01);
        Assert.InRange(PlanGaps.Largest(plan).Position, double.Epsilon, 1e-4);
    }

    [Fact]
    public void A_gap_that_six_decimals_explain_is_accepted_only_in_a_file_of_six_decimals()
    {
        // Over 5 s, half a millionth in the term of t⁶ comes to 7.8 mm.
        static string Plan(string start) =>
            $"duration,y^0,z^0,x^0,x^1,x^2,x^3,x^4,x^5,x^6\n5,0,0,{start},0,0,0,0,0,0\n1,0,0,0.005,0,0,0,0,0,0\n";

        Assert.Equal(0.005, PlanGaps.Largest(PlanFile.Parse(Plan("0"), "plan.csv")).Position);
        Assert.Throws<InputException>(() => PlanFile.Parse(Plan("0.00000012"), "plan.csv"));
    }

    [Theory]
    [InlineData(0.0009, 0, "the position")]
    [InlineData(0, 0.0019, "the velocity")]
    public void Small_jumps_are_refused_where_they_come_so_fast_that_they_add_up(double step, double kick, string what)
    {
        string Staircase(double seconds) => "duration,x^0,x^1,y^0,z^0\n" + string.Concat(Enumerable.Range(0, 100).Select(i =>
            FormattableString.Invariant($"{seconds},{(i * step) + (kick * seconds * i * (i - 1) / 2)},{i * kick},0,1\n")));

        Assert.Equal(100, PlanFile.Parse(Staircase(1), "plan.csv").PieceCount);
        Assert.Contains(
            $"{what} moves in many small jumps",
            Assert.Throws<InputException>(() => PlanFile.Parse(Staircase(1e-4), "plan.csv")).Message);
    }

    [Theory]
    [InlineData("frame", "ENU")]
    [InlineData("frame_enu", "1")]
    public void A_file_that_states_its_frame_is_read_in_it_and_in_no_other(string column, string cell)
    {
        string text = $"{Header},{column}\n1,3,0,0,0,2,0,{cell}\n";

        Assert.Equal(3, PlanFile.Parse(text, "plan.csv").Sample(0).PositionNed.Y);
        Assert.Contains(
            "its frame is enu, not ned",
            Assert.Throws<InputException>(() => PlanFile.Parse(text, "plan.csv", WorldFrame.Ned)).Message);
    }

    [Fact]
    public void A_frame_that_is_assumed_and_a_column_that_is_no_part_of_a_plan_are_named()
    {
        List<string> warnings = [];

        PlanFile.Parse($"Leg,{Header},Note\n7,1,3,0,0,0,2,0,to the gate\n", "plan.csv", warn: warnings.Add);

        Assert.Equal(
            [
                "plan.csv: no frame is stated, so it is taken to be nwu (x north, y west, z up).",
                "plan.csv: the columns 'leg', 'note' are not used.",
            ],
            warnings);
    }

    [Fact]
    public void A_plan_keeps_every_constant_of_its_loop_but_the_leash() => Assert.Equal(
        [201, 102, 23, 140, 15, 36, 7, 18, 49, 0, 1.25], PlanFile.Parse(WithLoop(), "plan.csv").Terms.Loop!.ToArray());

    [Theory]
    [InlineData("loop_feedback_2", "0", "the loop_feedback_2 must be from")]
    [InlineData("loop_reflex", "-1", "the loop_reflex must be from")]
    [InlineData("loop_smoothing", "1e9", "the loop_smoothing must be from")]
    [InlineData("loop_wind_observer_1", "NaN", "'loop_wind_observer_1' needs a finite number")]
    [InlineData("loop_offset_observer_2", "", "'loop_offset_observer_2' needs a finite number")]
    [InlineData("loop_feedback_1", null, "'loop_feedback_1' is missing")]
    [InlineData("loop_thrust_lead", null, "'loop_thrust_lead' is missing")]
    public void A_loop_with_a_bad_or_a_missing_column_is_refused_by_its_name(string column, string? cell, string message)
    {
        string[][] rows = [.. WithLoop().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.Split(','))];
        int at = Array.IndexOf(rows[0], column);
        rows[1][at] = cell ?? "";
        string text = string.Join('\n', rows.Select(row => string.Join(',', row.Where((_, i) => cell is not null || i != at))));

        Assert.Contains(message, Assert.Throws<InputException>(() => PlanFile.Parse(text, "plan.csv")).Message);
    }

    [Fact]
    public void Yaw_may_wrap_between_pieces() =>
        Assert.True(PlanFile.Parse("duration,x^0,y^0,z^0,yaw^0\n1,0,0,0,3.141593\n1,0,0,0,-3.141593\n", "plan.csv").HasYaw);

    [Theory]
    [InlineData(
        Header + "\n1,0,1,0,0,0,0\n1,1.05,1,0,0,0,0", "line 3: the position jumps by 0.05 m where this piece begins, at 1 s")]
    [InlineData(Header + "\n1,0,1,0,0,0,0\n1,1,0,0,0,0,0", "line 3: the velocity jumps by 1 m/s")]
    [InlineData(Header + "\n0,0,0,0,0,0,0", "line 2: the duration must be above 0")]
    [InlineData(Header + "\n1,0,NaN,0,0,0,0", "line 2: the column 'x^1' needs a finite number")]
    [InlineData(Header + "\n1,0,1e300,0,0,0,0", "line 2: a term of this piece grows past the limit")]
    [InlineData(Header + "\n1,0,0,0,0", "line 2: the column 'z^0' needs a finite number, but is empty")]
    [InlineData(Header, "a plan needs from 1 to")]
    [InlineData(Header + ",x^3\n1,0,0,0,0,0,0,0", "line 1: the column 'x^2' is missing")]
    [InlineData(Header + ",x2\n1,0,0,0,0,0,0,0", "line 1: column 8, 'x2', is not part of a plan")]
    [InlineData(Header + ",jaw^0\n1,0,0,0,0,0,0,0", "'jaw^0', is not part of a plan")]
    [InlineData(Header + ",disturbance_bond\n1,0,0,0,0,0,0,2", "Did you mean 'disturbance_bound'?")]
    [InlineData("duration,x^0,y^0\n1,0,0", "line 1: the column 'z^0' is missing")]
    public void What_cannot_be_flown_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PlanFile.Parse(text, "plan.csv")).Message);

    private static string WithLoop() => PlanFile.Serialize(new Trajectory(
        [new(1, [0], [0], [-1], [])], null,
        new(FlightConditions.Usual) { Loop = new([201, 102, 23, 140, 15, 36, 7, 18, 49, 1, 1.25]) }));
}
