namespace Rccm.Control;

/// <summary>
/// Learns the vehicle's thrust over what its file says, from what the wind observer has found along the vertical. In a hover
/// nothing tells a light vehicle from an updraught. So of all the gains that a draught within the conditions would leave
/// possible, it takes the nearest to what it had, which is at first the file's. To the theorem, its error is part of the
/// disturbance, and its change part of the drift.
/// </summary>
internal sealed class ThrustEstimate
{
    /// <summary>
    /// On the plan, the gain moves by no more than this share a second: ten times what a battery does. So does the allowance for
    /// the battery's charge.
    /// </summary>
    public const double Slew = 0.003;

    /// <summary>A vehicle file that is wrong by more than a factor of two describes some other vehicle.</summary>
    private const double Lowest = 0.5, Highest = 2;

    /// <summary>The time constants of learning, in seconds: before the plan, and on it.</summary>
    private const double TrimmingTime = 1, TrackingTime = 10;

    /// <summary>The same for a disturbance that no wind within the conditions could give, such as a failing motor's.</summary>
    private const double UrgentTime = 2;

    /// <summary>Once it is urgent, it stays so until less than this share of the weight is left to learn.</summary>
    private const double Cured = 0.02;

    /// <summary>As shares of the weight: the draught that is never learnt, and the most that the conditions allow.</summary>
    private readonly double deadZone, mostAllowed;
    private bool urgent;

    public ThrustEstimate(Allowances allowed, double gravity)
    {
        deadZone = allowed.Draught / gravity;
        mostAllowed = (allowed.Fast + allowed.SlowVertical) / gravity;
    }

    /// <summary>The vehicle's thrust over what the commands say. They allow for it.</summary>
    public double Gain { get; private set; } = 1;

    /// <summary>Starts from the gain that a lift-off has measured, which is 1 where there was none.</summary>
    public void Reset(double measuredGain)
    {
        Gain = Nearest(1, measuredGain);
        urgent = false;
    }

    /// <param name="shortfall">The estimated disturbance downward, as a share of the weight.</param>
    /// <param name="trimming">Whether the plan has yet to begin, so that the gain may move freely.</param>
    /// <param name="dt">The time since the last update.</param>
    public void Update(double shortfall, bool trimming, double dt)
    {
        double error = Nearest(trimming ? 1 : Gain, Gain / PortableMath.Max(1 + shortfall, Lowest)) - Gain;
        urgent = PortableMath.Abs(shortfall) > mostAllowed || (urgent && PortableMath.Abs(error) > Cured);
        Gain += dt * (trimming ? error / TrimmingTime
            : urgent ? error / UrgentTime
            : PortableMath.Clamp(error / TrackingTime, -Slew * Gain, Slew * Gain));
    }

    private double Nearest(double known, double measured) =>
        PortableMath.Clamp(PortableMath.Clamp(known, measured * (1 - deadZone), measured * (1 + deadZone)), Lowest, Highest);
}
