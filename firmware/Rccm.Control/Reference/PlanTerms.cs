namespace Rccm.Control;

/// <summary>What a plan was made for.</summary>
internal sealed class PlanTerms
{
    /// <summary>In metres: how far above the place where the vehicle stands a plan takes over, and hands back.</summary>
    public const double PadHeight = 0.5;

    public readonly FlightConditions Conditions;

    /// <summary>The name of the built-in certificate, or an empty string.</summary>
    public readonly string Certificate;

    /// <summary>The tube, in m, that it keeps clear of its obstacles by. Zero if it does not say.</summary>
    public readonly double Tube;

    /// <summary>Whether it starts, and ends, <see cref="PadHeight"/> above a place to stand on.</summary>
    public readonly bool TakesOff, Lands;

    public PlanTerms(
        FlightConditions conditions, string certificate = "", double tube = 0, bool takesOff = false, bool lands = false)
    {
        TakesOff = takesOff;
        Lands = lands;
        Conditions = conditions;
        Certificate = certificate;
        Tube = tube;
    }

    /// <summary>
    /// For a plan that others may follow in flight: how hard any of them may be flown. Its tube is sized for that.
    /// </summary>
    public Vigour? Cap { get; set; }

    /// <summary>The loop that was fitted for it, if one was. The leash is the law's, and does not count here.</summary>
    public LoopGains? Loop { get; set; }
}
