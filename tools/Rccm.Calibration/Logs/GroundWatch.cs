namespace Rccm.Calibration.Logs;

/// <summary>Follows the height of the ground, which is where the vehicle last stood.</summary>
internal sealed class GroundWatch
{
    /// <summary>In seconds: what an estimate needs to settle after a jump.</summary>
    public const double SettlingAfterJump = 0.5;

    /// <summary>Above this height, in metres, the ground no longer adds to a small rotor's thrust.</summary>
    private const double ClearOfGround = 0.5;

    /// <summary>In seconds. A landing is reported sooner than this after the touchdown.</summary>
    private const double LongestLanding = 10;

    private double groundDown = double.PositiveInfinity;

    /// <summary>
    /// A record's <see cref="FlightRecord.Flying"/>, less the last half metre before each landing. An autopilot reports a landing
    /// seconds after the touchdown, and by then the estimated height of the ground may be a metre from that of the take-off.
    /// </summary>
    public static Series<bool> WithoutLandings(FlightRecord record)
    {
        IReadOnlyList<double> times = record.PositionNed.Count > 0 ? record.Flying.Times : [];
        bool[] flying = [.. record.Flying.Values];
        bool endsIdle = record.Commands.Count > 0 && record.Commands.Values[^1].IsIdle && record.IsOnboard;
        (double Time, double Down)? landing = null;
        for (int i = times.Count - 1; i >= 0; i--)
        {
            double down = record.PositionNed.Held(times[i]).Z;
            bool stands = !record.Airborne.Held(times[i]) || (endsIdle && i == times.Count - 1);
            bool near = Math.Abs(down - landing?.Down ?? 0) <= ClearOfGround && landing?.Time - times[i] < LongestLanding;
            landing = stands ? (times[i], down) : near ? landing : null;
            flying[i] &= landing is null;
        }

        var series = new Series<bool>();
        record.Flying.Times.Zip(flying).ToList().ForEach(each => series.Add(each.First, each.Second));
        return series;
    }

    /// <summary>Takes the next position. A vehicle that was never seen to stand is taken to be high up.</summary>
    public bool IsAloft(double down, bool landed)
    {
        groundDown = landed ? down : groundDown;
        return Math.Abs(groundDown - down) > ClearOfGround;
    }
}
