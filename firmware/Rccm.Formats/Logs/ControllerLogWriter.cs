using System.Globalization;
using System.Text;
using Rccm.Flight;

namespace Rccm.Formats.Logs;

/// <summary>
/// Writes ticks as CSV, without allocating. Each row stands alone, so a kill or a full disk costs only the rows not yet written.
/// </summary>
internal sealed class ControllerLogWriter
{
    /// <summary>Before and after the flight a row is kept this often, so that a service can wait all day.</summary>
    private const double IdleInterval = 0.1;

    /// <summary>
    /// An energy with no path is astronomical. Numbers are held to this, which also bounds the length of a row.
    /// </summary>
    private const double Largest = 1e12;

    private const int LongestRow = 2048;

    private static readonly string[] OutcomeNames = [.. Enum.GetNames<FlightOutcome>().Select(name => name.ToLowerInvariant())];
    private static readonly ControllerLogColumns.Column[] Numbers = [.. ControllerLogColumns.Numbers];

    private readonly Stream stream;
    private readonly byte[] line = new byte[LongestRow];
    private int length;
    private FlightPhase lastPhase;
    private double lastTime;

    public ControllerLogWriter(Stream stream, ControllerLogHeading? heading = null)
    {
        this.stream = stream;
        string stamp = $"{ControllerLogColumns.Stamp}{ControllerLogColumns.Version}";
        stream.Write(
            Encoding.UTF8.GetBytes(string.Join('\n', [stamp, .. heading?.ToLines() ?? [], ControllerLogColumns.Header, ""])));
    }

    /// <summary>Takes one tick, with the seconds by which it started late and the seconds that it took.</summary>
    public void Write(in FlightStatus status, double lateness, double work)
    {
        bool idle = status.Phase is FlightPhase.Wait or FlightPhase.Ready or FlightPhase.Done;
        if (idle && status.Phase == lastPhase && status.Notice.Length == 0 && status.Time - lastTime < IdleInterval)
        {
            return;
        }

        (lastPhase, lastTime, length) = (status.Phase, status.Time, 0);
        var row = new ControllerLogRow { Status = status, Lateness = lateness, Work = work };
        Cell(status.Time);
        Cell(Wording.Of(status.Phase));
        Cell(OutcomeNames[(int)status.Outcome]);
        Cell(status.Certified ? 1 : 0);
        Cell((int)status.Doubts);
        Cell((int)status.Faults);
        Cell(status.Commanding ? 1 : 0);
        foreach (ControllerLogColumns.Column column in Numbers)
        {
            Cell(column.Get(ref row));
        }

        for (int i = 0; i < status.Notice.Length; i++)
        {
            line[length++] = (byte)(status.Notice[i] is ',' or '"' ? ' ' : status.Notice[i]);
        }

        line[length++] = (byte)'\n';
        stream.Write(line, 0, length);
    }

    public void Flush() => stream.Flush();

    private void Cell(string text)
    {
        length += Encoding.ASCII.GetBytes(text, line.AsSpan(length));
        line[length++] = (byte)',';
    }

    /// <summary>To a millionth, without the zeros at the end.</summary>
    private void Cell(double value)
    {
        double held = double.IsNaN(value) ? Largest : Math.Clamp(value, -Largest, Largest);
        (Math.Round(held, 6) + 0.0).TryFormat(line.AsSpan(length), out int written, default, CultureInfo.InvariantCulture);
        length += written;
        line[length++] = (byte)',';
    }
}
