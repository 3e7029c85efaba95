namespace Rccm.Control;

/// <summary>What a plan was made for.</summary>
internal sealed class PlanTerms
{
    public readonly FlightConditions Conditions;

    /// <summary>The name of the built-in certificate, or an empty string.</summary>
    public readonly string Certificate;

    /// <summary>The tube, in m, that it keeps clear of its obstacles by. Zero if it does not say.</summary>
    public readonly double Tube;

    public PlanTerms(FlightConditions conditions, string certificate = "", double tube = 0)
    {
        Conditions = conditions;
        Certificate = certificate;
        Tube = tube;
    }
}
