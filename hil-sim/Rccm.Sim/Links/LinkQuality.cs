namespace Rccm.Sim.Links;

/// <summary>What is wrong with a link, the same in each direction. The default is a perfect one.</summary>
internal sealed record LinkQuality
{
    public static LinkQuality Perfect { get; } = new();

    /// <summary>One way, in seconds.</summary>
    public double Delay { get; init; }

    /// <summary>Each packet waits up to this many seconds longer, but keeps its place in the order.</summary>
    public double Jitter { get; init; }

    /// <summary>The share of packets that never arrive.</summary>
    public double Loss { get; init; }

    /// <summary>The share of packets that are held back while later ones pass.</summary>
    public double Reordering { get; init; }

    /// <summary>The share of packets that have one bit flipped.</summary>
    public double Corruption { get; init; }

    /// <summary>The speed of a serial line at ten bits a byte, or 0 for no limit.</summary>
    public int Baud { get; init; }
}
