using System.Diagnostics;
using System.Net;
using System.Text;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Logs;
using Rccm.Records.Text;
using Rccm.Reports;
using Rccm.Reports.Charts;

namespace Rccm.Cli.Tests.Reports;

public sealed class LongFlightTests : IDisposable
{
    private const int TicksASecond = 250;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Thinning_keeps_the_ends_a_gap_and_a_peak_of_one_sample()
    {
        var thinning = new Thinning<int>(mostBuckets: 100);
        for (int i = 0; i < 100_000; i++)
        {
            thinning.Add(i, i switch { 31_337 => 5, 50_505 => double.NaN, 77_001 => -5, _ => Math.Sin(i) });
        }

        Assert.Subset(thinning.Kept.ToHashSet(), new HashSet<int> { 0, 31_337, 50_505, 77_001, 99_999 });
        Assert.Equal(thinning.Kept.Order(), thinning.Kept);
        Assert.InRange(thinning.Kept.Count(), 100, 203);
    }

    [Fact]
    public void Shading_that_flickers_stays_small_and_covers_every_shaded_tick()
    {
        var random = new Random(3);
        bool[] shaded = [.. Enumerable.Range(0, 20_000).Select(i => i is < 5000 or > 15_000 && random.Next(8) == 0)];
        var shading = new Shading();
        Array.ForEach([.. shaded.Index()], tick => shading.Add(tick.Index, tick.Item));

        bool IsCovered(int time) => shading.Stretches.Any(stretch => stretch.From <= time && time <= stretch.To);
        Assert.DoesNotContain(shaded.Index(), tick => tick.Item && !IsCovered(tick.Index));
        Assert.False(IsCovered(10_000));
        Assert.InRange(shading.Stretches.Count, 1, 500);
    }

    [Fact]
    public void A_table_of_many_blocks_keeps_its_rows_and_line_numbers_however_it_was_saved()
    {
        const int Rows = 9000;
        string text = "t,naïve\n" + string.Concat(Enumerable.Range(0, Rows).Select(i => $"{i},é\n"));
        Assert.All(SavedAs.Encodings(text), bytes => Assert.Equal(
            Enumerable.Range(0, Rows).Select(i => (i + 2, (double)i, "é")),
            new LongTable(new MemoryStream(bytes), "table", "t").Rows().Select(row => (row.Line, row.Number(0), row.Text(1)))));
    }

    [Theory]
    [InlineData('\0', "not a text file")]
    [InlineData('7', "line 3: the line is longer")]
    public void A_hole_or_an_endless_line_is_refused(char filler, string cause)
    {
        var file = new MemoryStream(Encoding.UTF8.GetBytes($"t,x\n1,2\n{new string(filler, 200_000)}3,4\n"));
        Assert.Contains(cause, Assert.Throws<InputException>(() => new LongTable(file, "table", "t").Rows().Count()).Message);
    }

    /// <summary>Held whole, these ticks alone would need more than the heap is allowed.</summary>
    [Fact]
    public void A_long_log_is_reported_in_a_small_heap_with_its_one_bad_tick()
    {
        const int Seconds = 1800;
        Needs.Variable("RCCM_LONG_TESTS");
        var start = new ProcessStartInfo(
            Needs.Program("dotnet"), [Path.Combine(AppContext.BaseDirectory, "rccm.dll"), "report", Log(Seconds)]);
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{40 << 20:X}";

        ProcessRun.Of(start).Expect(0);

        string page = WebUtility.HtmlDecode(File.ReadAllText(scratch.PathOf(Report.FileName)));
        Assert.Contains("From 333.33 s", page);
        Assert.Contains("<dd>0.900 m</dd>", page);
        Assert.Contains("\"uncertified\"", page[page.IndexOf("\"status\"", StringComparison.Ordinal)..]);
        Assert.Contains($"{Seconds * TicksASecond:N0} ticks at a period of 4000 µs, with 0 slips", page);
    }

    private string Log(int seconds)
    {
        using FileStream file = File.Create(scratch.PathOf("controller.csv"));
        var writer = new ControllerLogWriter(file);
        for (int i = 0; i < seconds * TicksASecond; i++)
        {
            bool bad = i == 83_333;
            var status = new FlightStatus { Time = (double)i / TicksASecond, Phase = FlightPhase.Track, Commanding = true };
            writer.Write(status with { Certified = !bad, Tube = 0.3, PositionNed = new Vec3(bad ? 0.9 : 0.1, 0, 0) }, 2e-5, 1e-5);
        }

        return file.Name;
    }
}
