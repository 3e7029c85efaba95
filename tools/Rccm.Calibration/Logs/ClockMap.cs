using MathNet.Numerics.Statistics;

namespace Rccm.Calibration.Logs;

/// <summary>
/// Puts the autopilot's stamps on the log's clock, so that the link's latency is left out of every lag: a stamp becomes the
/// time at which a command had to be sent to be read just then. TIMESYNC gives exactly that. Without it, the states that
/// arrived soonest stand in, and a round trip of the link is counted as part of the vehicle.
/// </summary>
internal sealed class ClockMap
{
    /// <summary>Long enough for a median, and short enough to follow a simulator's uneven clock.</summary>
    private const double BlockSeconds = 2;

    private const int FewestExchanges = 8;

    private readonly List<(double LogTime, double Offset)> exchanges = [];
    private readonly List<(double LogTime, double Offset)> arrivals = [];

    public bool ExcludesLatency => exchanges.Count >= FewestExchanges;

    public void AddExchange(double sentAt, double readAtStamp) => exchanges.Add((sentAt, sentAt - readAtStamp));

    public void AddArrival(double arrivedAt, double stamp) => arrivals.Add((arrivedAt, arrivedAt - stamp));

    /// <summary>What to add to a stamp, against the log's time.</summary>
    public Series<double> Offsets()
    {
        var offsets = new Series<double>();
        foreach (var block in (ExcludesLatency ? exchanges : arrivals).GroupBy(each => Math.Floor(each.LogTime / BlockSeconds)))
        {
            IEnumerable<double> seen = block.Select(each => each.Offset);
            offsets.Add(block.Average(each => each.LogTime), ExcludesLatency ? seen.Median() : seen.Min());
        }

        return offsets;
    }
}
