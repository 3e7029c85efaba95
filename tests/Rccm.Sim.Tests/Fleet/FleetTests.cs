using System.Collections.Concurrent;
using System.Globalization;
using Rccm.Flight;
using Rccm.Records.Traces;
using Rccm.Trials;

namespace Rccm.Sim.Tests.Fleet;

/// <summary>
/// The promise, over many vehicle files. RCCM_FLEET_FLIGHTS sets the number of flights, and RCCM_FLEET_FIRST the seed of the
/// first file, so that a long campaign can be split and a file that failed can be flown alone.
/// </summary>
public class FleetTests
{
    /// <summary>A fleet in which few plans closed would keep its promise too cheaply.</summary>
    private const double LeastClosed = 0.5;

    /// <summary>The rest may be refused or landed, as when a payload leaves the plan too little thrust.</summary>
    private const double LeastCompleted = 0.85;

    private static readonly bool Long = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("RCCM_LONG_TESTS"));

    [Fact]
    public void No_plan_that_closes_leaves_its_tube_or_oscillates_at_the_corners_of_its_file_in_the_worst_wind()
    {
        int? asked = Setting("RCCM_FLEET_FLIGHTS") ?? (Long ? 480 : null);
        (int wanted, int corners) = asked is { } count ? (count, 16) : (48, 6);
        List<FleetCase> files = Files(Setting("RCCM_FLEET_FIRST") ?? 1, closing: (wanted + corners - 1) / corners);
        (FleetCase File, int Corner)[] planned =
        [
            .. files.Where(file => file.Scenario is not null)
                .SelectMany(file => Enumerable.Range(0, corners).Select(corner => (file, corner))).Take(wanted),
        ];
        CancellationToken cancel = TestContext.Current.CancellationToken;
        Flown Fly(FleetCase file, int corner) =>
            new(file, corner, Trial.Fly(file.Corner(corner), keepTrace: false, cancel: cancel).Record.Verdict);

        // Flights differ in length, so they are handed out as the cores come free.
        Flown[] flights =
            [.. Partitioner.Create(planned, loadBalance: true).AsParallel().Select(each => Fly(each.File, each.Corner))];

        double closed = (double)files.Count(file => file.Scenario is not null) / files.Count;
        Assert.True(flights.Length > 0, $"None of {files.Count} files closed.");
        double certified =
            (double)flights.Sum(each => each.Verdict.CertifiedTicks) / flights.Sum(each => each.Verdict.TrackedTicks);
        Print(files.Count, closed, certified, flights);

        Assert.Empty(flights.Where(each => each.Failed).Select(each => $"{each}"));
        Assert.InRange(certified, 0.99, 1);
        Assert.InRange(closed, LeastClosed, 1);
        Assert.InRange(flights.Count(each => each.Verdict.Completed), LeastCompleted * flights.Length, flights.Length);
    }

    private static int? Setting(string name) => Environment.GetEnvironmentVariable(name) is not { Length: > 0 } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value > 0 ? value
        : throw new InvalidOperationException($"{name} must be a whole number above zero, and is '{text}'.");

    /// <summary>Consecutive files until enough of them close, or until it is plain that too few do.</summary>
    private static List<FleetCase> Files(int first, int closing)
    {
        List<FleetCase> files = [];
        for (int missing = closing; missing > 0 && files.Count < 4 * closing;)
        {
            IEnumerable<int> seeds = Enumerable.Range(first + files.Count, missing);
            files.AddRange([.. seeds.AsParallel().AsOrdered().Select(seed => FleetCase.Draw(seed))]);
            missing = closing - files.Count(file => file.Scenario is not null);
        }

        return files;
    }

    private static void Print(int files, double closed, double certified, Flown[] flights)
    {
        RunVerdict[] tracked = [.. flights.Select(each => each.Verdict).Where(verdict => verdict.TrackedTicks > 0)];
        Spread error = Spread.Of(tracked.Select(each => each.LargestError / each.Tube));
        Spread rate = Spread.Of(tracked.Select(each => each.RmsRollPitchRate));
        Spread tube = Spread.Of(tracked.Select(each => each.Tube));
        static string Tally(IEnumerable<string> words) => string.Join(
            "; ", words.CountBy(word => word).OrderByDescending(each => each.Value).Select(each => $"{each.Value} {each.Key}"));

        string[] lines =
        [
            $"{files} files, of which {closed:0%} close; {flights.Length} flights",
            $"Outcomes: {Tally(flights.Select(each => each.Ending))}",
            $"Left the tube: {tracked.Count(each => each.LeftTube)}. Oscillated: {tracked.Count(each => each.Oscillated)}",
            $"Certified ticks: {certified:0.00%}",
            $"First doubts: {Tally(tracked.Where(each => each.Doubts != 0).Select(each => $"{(Doubts)each.Doubts}"))}",
            $"Tube: median {tube.Median:0.00} m, widest {tube.Worst:0.00} m",
            $"Error over tube: median {error.Median:0.00}, 99% {error.P99:0.00}, worst {error.Worst:0.00}",
            $"RMS roll and pitch rate: median {rate.Median:0.00} rad/s, worst {rate.Worst:0.00} rad/s",
            .. flights.Where(each => each.Failed || !each.Verdict.Certified)
                .OrderBy(each => (!each.Failed, each.Verdict.CertifiedShare)).Take(30).Select(each => $"{each}"),
        ];
        TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', lines));
    }

    private sealed record Flown(FleetCase File, int Corner, RunVerdict Verdict)
    {
        /// <summary>A flight outside its conditions fails too, since it would prove nothing.</summary>
        public bool Failed => Verdict is not
        {
            WithinConditions: true, LeftTube: false, LeftBounds: false, Oscillated: false, Collided: false, FalseGuarantees: 0,
        };

        public string Ending => Verdict.Faults == 0 ? Verdict.Outcome : $"{Verdict.Outcome} ({(Flight.Faults)Verdict.Faults})";

        public override string ToString() =>
            $"File {File.Seed}, corner {Corner}, {File.Title}: {Ending}{(Verdict.Oscillated ? ", OSCILLATED" : "")}"
            + $"{(Verdict.Collided ? ", COLLIDED" : "")}, {Verdict.LargestError:0.000} of {Verdict.Tube:0.000} m, "
            + $"{Verdict.RmsRollPitchRate:0.00} rad/s, {Verdict.CertifiedShare:0%} certified. "
            + (Verdict.ViolatedCondition ?? Verdict.FirstDoubt?.Text);
    }
}
