namespace Rccm.Flight;

/// <summary>Paces something that recurs. It is due at once, and never catches up on turns that it missed.</summary>
internal sealed class Every
{
    private readonly double interval;
    private double last = Timeouts.Never;

    public Every(double interval) => this.interval = interval;

    /// <summary>Whether it is time. If so, the next turn is counted from now.</summary>
    public bool IsDue(double now)
    {
        if (now - last < interval)
        {
            return false;
        }

        last = now;
        return true;
    }

    public void MakeDue() => last = Timeouts.Never;
}
