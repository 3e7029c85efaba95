using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;

namespace Rccm.Sim.Tests.Autopilots;

public class StepResponseTests
{
    private const double Tick = 0.004;

    [Theory]
    [InlineData("roll", "true_p")]
    [InlineData("yaw", "true_r")]
    [InlineData("thrust", "true_thrust_acc_mps2")]
    public void The_px4_model_rises_as_px4_itself_was_recorded_to(string axis, string column)
    {
        double[] recorded = MeanOfTrials(CsvTable.Load(Needs.Shared($"recordings/px4-step-{axis}.csv"), "trial"), column);
        Bench bench = new Bench(AutopilotKind.Px4).Engaged();
        bench.Stream(bench.Hover + (axis == "thrust" ? 0.1 : 0), new(axis == "roll" ? 1 : 0, 0, axis == "yaw" ? 1 : 0));
        double[] modelled = Response(bench, recorded.Length, () => axis switch
        {
            "roll" => bench.Vehicle.Truth.RatesFrd.X,
            "yaw" => bench.Vehicle.Truth.RatesFrd.Z,
            _ => bench.Vehicle.World.Airframe.Power.Thrust,
        });

        // Each response is judged against where it has settled when the recording ends.
        static double Crossing(double[] y, double share) => FirstCrossing(y, share * y[^25..].Average());
        static double Rise(double[] y) => Crossing(y, 0.9) - Crossing(y, 0.1);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{axis}: rise {Rise(modelled):F3} s against {Rise(recorded):F3}; half-way at {Crossing(modelled, 0.5):F3} s "
            + $"against {Crossing(recorded, 0.5):F3}; peak {modelled.Max():F2} against {recorded.Max():F2}");
        Assert.InRange(Rise(modelled) / Rise(recorded), 0.85, 1.15);
        Assert.InRange(Crossing(modelled, 0.5) / Crossing(recorded, 0.5), 0.85, 1.15);
    }

    [Fact]
    public void The_ideal_autopilot_follows_a_rate_within_a_few_milliseconds()
    {
        Bench bench = new Bench(new AutopilotSettings(AutopilotKind.Ideal), new(BuiltInVehicles.Paper)).Engaged();
        bench.Stream(bench.Hover, new(0, 0.5, 0));

        double[] response = Response(bench, 20, () => bench.Vehicle.Truth.RatesFrd.Y);
        Assert.InRange(FirstCrossing(response, 0.5 * (1 - Math.Exp(-1))), 0.005, 0.008);
        Assert.Equal(0.5, response.Max(), 1e-3);
    }

    [Fact]
    public void ArduCopters_stock_acceleration_limit_slows_a_large_step_most()
    {
        static double HalfWay(double step, params (string, double)[] parameters)
        {
            Bench bench = new Bench(
                new AutopilotSettings(AutopilotKind.Ardupilot) { Parameters = parameters.ToDictionary() },
                new(BuiltInVehicles.Agile)).Engaged();
            bench.Stream(bench.Hover, new(step, 0, 0));
            return FirstCrossing(Response(bench, 60, () => bench.Vehicle.Truth.RatesFrd.X), step / 2);
        }

        // At 1,100°/s² a ramp is half-way to 1 rad/s after 26 ms, and to 3 rad/s after 78 ms.
        Assert.Equal(0.026, HalfWay(1) - HalfWay(1, ("ATC_ACCEL_R_MAX", 0)), 0.008);
        Assert.Equal(0.078, HalfWay(3) - HalfWay(3, ("ATC_ACCEL_R_MAX", 0)), 0.012);
    }

    [Theory]
    [InlineData(0.031, 0.055, 1)]
    [InlineData(0.031, 0.055, 0.1)]
    [InlineData(0.1, 0.03, 1)]
    public void The_rate_loop_follows_its_file_on_a_drained_pack_and_behind_a_long_delay(double delay, double lag, double charge)
    {
        Vehicle vehicle = BuiltInVehicles.Quad500 with { RateLoop = RateLoop.Px4Stock with { Delay = delay, Lag = lag } };
        Bench bench = new Bench(new AutopilotSettings(AutopilotKind.Px4), new(vehicle) { Charge = charge }).Engaged();
        bench.Stream(bench.Hover, new(0.5, 0, 0));

        double[] response = Response(bench, 120, () => bench.Vehicle.Truth.RatesFrd.X);
        Assert.InRange(FirstCrossing(response, 0.5 * (1 - Math.Exp(-1))) / (delay + lag), 0.93, 1.07);
        Assert.InRange(response.Max() / 0.5, 1, 1.15);
    }

    [Fact]
    public void Zero_thrust_leaves_no_rate_authority()
    {
        Bench bench = new Bench(AutopilotKind.Px4).Engaged();
        bench.Stream(0);
        bench.Run(0.3).Stream(0, new Vector3D(2, 0, 0));

        Assert.Equal(0, bench.Run(0.5).Vehicle.Truth.RatesFrd.X, 1e-3);
    }

    private static double[] Response(Bench bench, int samples, Func<double> measure)
    {
        List<double> values = [];
        bench.Run(samples * Tick, () => values.Add(measure()));
        return [.. values.Select(value => value - values[0])];
    }

    /// <summary>The trials step up and down in turn. Each is taken from the step on, as a rise from zero.</summary>
    private static double[] MeanOfTrials(CsvTable table, string column)
    {
        double[][] trials =
        [
            .. table.Rows.GroupBy(row => row.Number(table.Column("trial"))).Select(trial =>
            {
                ILookup<bool, double> after = trial.ToLookup(row => row.Number(table.Column("t_s")) >= 0, row =>
                    row.Number(table.Column(column)));
                double before = after[false].Average();
                return after[true].Select(value => (value - before) * Math.Sign(after[true].Last() - before)).ToArray();
            }),
        ];
        return [.. Enumerable.Range(0, trials[0].Length).Select(i => trials.Average(trial => trial[i]))];
    }

    private static double FirstCrossing(double[] values, double level)
    {
        int i = Array.FindIndex(values, value => value >= level);
        Assert.True(i > 0, $"The response never reaches {level}.");
        return Tick * (i - ((values[i] - level) / (values[i] - values[i - 1])));
    }
}
