namespace Rccm.Guiding.Wire;

/// <summary>
/// The seconds ahead at which a plan joins: time to make it, send it a few times and check it. They grow when one comes late,
/// and shrink again when one does not.
/// </summary>
internal sealed class Lead(double least)
{
    private const double Most = 8, Backoff = 1.5, Recovery = 0.9;

    private double extra = 1;

    public double Seconds => Math.Min(extra * least, Most);

    /// <summary>False if it is as long as it may be.</summary>
    public bool Lengthen()
    {
        bool can = Seconds < Most;
        extra *= can ? Backoff : 1;
        return can;
    }

    public void Shorten() => extra = Math.Max(Recovery * extra, 1);
}
