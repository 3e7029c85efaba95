namespace Rccm.Companion.Timing;

/// <summary>The date, which can jump: a board with no battery clock learns it some time after boot.</summary>
internal static class WallClock
{
    public static long UnixMicros => (DateTime.UtcNow - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
}
