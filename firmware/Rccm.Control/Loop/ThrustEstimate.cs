namespace Rccm.Control;

/// <summary>
/// Learns the vehicle's thrust over what its file says, by taking over what the wind observer has found along the vertical. It
/// measures nothing itself. To the theorem, its error is part of the push, and its change part of the drift.
/// </summary>
internal sealed class ThrustEstimate
{
    /// <summary>On the plan, the gain moves by no more than this share a second: ten times what a battery does.</summary>
    public const double Slew = 0.003;

    /// <summary>A vehicle file that is wrong by more than a factor of two describes some other vehicle.</summary>
    private const double Lowest = 0.5, Highest = 2;

    /// <summary>
    /// The gain is a mean over the time that it has run, plus the first of these, and over no more than the second, in seconds.
    /// </summary>
    private const double ShortestMean = 1, LongestMean = 10;

    /// <summary>The same for a push that no wind within the conditions could give, such as that of a failing motor.</summary>
    private const double UrgentMean = 2;

    /// <summary>Once it is urgent, it stays so until the push is under this share of the weight.</summary>
    private const double Cured = 0.02;

    private double seconds;
    private bool urgent;

    public double Gain { get; private set; } = 1;

    public void Reset()
    {
        Gain = 1;
        seconds = 0;
        urgent = false;
    }

    /// <param name="shortfall">The estimated push downward, as a share of the weight.</param>
    /// <param name="trimming">Whether the plan has yet to begin, so that the gain may move freely.</param>
    /// <param name="beyond">Whether the push is outside the conditions anyway.</param>
    /// <param name="dt">The time since the last update.</param>
    public void Update(double shortfall, bool trimming, bool beyond, double dt)
    {
        seconds += dt;
        urgent = beyond || (urgent && PortableMath.Abs(shortfall) > Cured);
        double rate = shortfall / PortableMath.Min(ShortestMean + seconds, urgent ? UrgentMean : LongestMean);
        rate = trimming || urgent ? rate : PortableMath.Clamp(rate, -Slew, Slew);
        Gain = PortableMath.Clamp(Gain * (1 - (dt * rate)), Lowest, Highest);
    }
}
