using System.Text;
using Rccm.Formats;
using Rccm.Formats.Logs;
using Rccm.Records.Logs;
using Rccm.Sim.Faults;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

public class ControllerLogTests
{
    private static readonly Scenario Scenario = TestFlight.On("px4").Suffering(new Fault(FaultKind.NanState, 1));
    private static readonly FlightStatus[] Flight = [.. TestFlight.Fly(Scenario).Ticks.Select(tick => tick.Status)];

    [Fact]
    public void A_flight_reads_back_as_it_was_written()
    {
        var heading = ControllerLogHeading.Of(Scenario.Onboard, "flight", "quad500", "a,\nplan.csv") with
        {
            Terms = new Dictionary<string, double> { [FlightTerms.GustSpeed] = 12.5 },
        };
        ControllerLogRow[] rows = Parse(Written(Flight, heading), out ControllerLogHeading read);

        Assert.Equal(heading with { Plan = "a  plan.csv", Terms = read.Terms }, read);
        Assert.Equal(heading.Terms, read.Terms);
        Assert.Equal(
            Flight.Count(status => status.Phase == FlightPhase.Track), rows.Count(row => row.Status.Phase == FlightPhase.Track));
        Assert.Equal(Notices(Flight), Notices(rows.Select(row => row.Status)));
        Assert.Equal((FlightOutcome.Aborted, Faults.StateLost), (rows[^1].Status.Outcome, rows[^1].Status.Faults));

        FlightStatus flown = Flight.Last(status => status.Certified);
        ControllerLogRow back = rows.Last(row => row.Status.Certified);
        Assert.Equal(flown.Energy, back.Status.Energy, 1e-6);
        Assert.Equal(flown.Attitude.Y, back.Status.Attitude.Y, 1e-6);
        Assert.Equal(0, (flown.ReferencePositionNed - back.Status.ReferencePositionNed).Length, 1e-6);
        Assert.Equal((1e-4, 2e-5), (back.Lateness, back.Work));

        static string[] Notices(IEnumerable<FlightStatus> all) =>
            [.. all.Select(status => status.Notice.ToString()).Where(text => text != "")];
    }

    [Fact]
    public void A_log_cut_at_any_byte_loses_only_its_last_row()
    {
        using var scratch = new Scratch();
        FlightStatus[] three = [.. Flight.Where(status => status.Certified).Skip(5).Take(3)];
        string whole = Written(three);
        for (int length = whole.LastIndexOf('\n', whole.Length - 2); length < whole.Length; length++)
        {
            ControllerLogRow[] rows =
                ControllerLogFile.Load(scratch.Write("log.csv", whole[..length] + new string('\0', length % 3 * 50)));

            Assert.Equal(length == whole.Length - 1 ? 3 : 2, rows.Length);
            Assert.Equal(2e-5, rows[^1].Work);
        }
    }

    [Fact]
    public void A_newer_version_is_refused() => Assert.Contains(
        "version 2",
        Assert.Throws<InputException>(
            () => Parse(Written(Flight[..1]).Replace("-log 1", "-log 2"), out _)).Message);

    [Fact]
    public void Writing_a_row_allocates_nothing()
    {
        var writer = new ControllerLogWriter(Stream.Null);
        Array.ForEach(Flight, status => writer.Write(status, 0, 0));
        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (FlightStatus status in Flight)
        {
            writer.Write(status, double.NaN, 1e300);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static ControllerLogRow[] Parse(string text, out ControllerLogHeading heading) =>
        [.. ControllerLogFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "log", out heading)];

    private static string Written(FlightStatus[] ticks, ControllerLogHeading? heading = null)
    {
        using var stream = new MemoryStream();
        var writer = new ControllerLogWriter(stream, heading);
        Array.ForEach(ticks, status => writer.Write(status, 1e-4, 2e-5));
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
