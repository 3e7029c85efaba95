namespace Rccm.Control;

/// <summary>
/// What a vehicle and its estimator do that no model explains, as a log has shown it. Each of three residuals is a vector, and
/// is described by the root mean square of its length in each octave band. None depends on the position controller, so one
/// measurement serves every loop.
/// </summary>
internal sealed class NoiseSpectra
{
    public const int Bands = 12;

    /// <summary>In rad/s: the top of the first band, and the highest frequency that ticks of 4 ms can carry.</summary>
    private const double LowestEdge = 0.5, HighestEdge = PortableMath.Pi / 0.004;

    /// <summary>The root mean squares that are allowed for after a long log of a flight as hard as the plan.</summary>
    private const double LeastMargin = 5;

    /// <summary>In seconds. A log of this length doubles the mean square that is allowed for.</summary>
    private const double ShortLog = 10;

    /// <summary>
    /// The margin grows by up to this share for a plan that is harder than the log, and does so fully where the plan passes it
    /// by this many m/s, or by this many m/s². An octocopter's gentle flight needed 8 to cover its hard one.
    /// </summary>
    private const double Unseen = 0.6, MuchFaster = 8, MuchHarder = 6;

    /// <summary>In m/s²: the rate of the estimated velocity, less what the modelled thrust and drag give.</summary>
    public readonly double[] Disturbance;

    /// <summary>The part of the disturbance that lies along the thrust axis. Null if any part of it may.</summary>
    public readonly double[]? Axial;

    /// <summary>In m/s: the rate of the estimated position, less the estimated velocity.</summary>
    public readonly double[] Offset;

    /// <summary>In rad/s: the rate at which the estimated thrust axis turns, less what the modelled rate loop gives.</summary>
    public readonly double[] Rate;

    /// <summary>The seconds of flight that were measured.</summary>
    public readonly double Seconds;

    /// <summary>How hard that flight was: its peak speed in m/s, and its peak acceleration in m/s².</summary>
    public readonly double Speed, Acceleration;

    public NoiseSpectra(
        double[] disturbance, double[] offset, double[] rate, double seconds, double speed, double acceleration,
        double[]? axial = null)
    {
        Disturbance = disturbance;
        Axial = axial;
        Offset = offset;
        Rate = rate;
        Seconds = seconds;
        Speed = speed;
        Acceleration = acceleration;
    }

    /// <summary>The frequency, in rad/s, at which a band begins and the one before it ends: 0, 0.5, 1, 2 and so on.</summary>
    public static double Edge(int band) => band == 0 ? 0 : band == Bands ? HighestEdge : LowestEdge * (1 << (band - 1));

    /// <summary>The most of the disturbance in one band that may lie across the thrust axis, or along it.</summary>
    public double DisturbanceOn(bool level, int band) => Axial == null ? Disturbance[band]
        : level ? PortableMath.Sqrt(PortableMath.Max((Disturbance[band] * Disturbance[band]) - (Axial[band] * Axial[band]), 0))
        : Axial[band];

    /// <summary>How many root mean squares a tube allows for. A short or gentle log has seen less, and so needs more.</summary>
    public double Margin(Vigour plan)
    {
        double harder = (PortableMath.Max(plan.Speed - Speed, 0) / MuchFaster)
            + (PortableMath.Max(plan.Acceleration - Acceleration, 0) / MuchHarder);
        return LeastMargin * PortableMath.Sqrt(1 + (ShortLog / Seconds)) * (1 + (Unseen * PortableMath.Min(harder, 1)));
    }
}
