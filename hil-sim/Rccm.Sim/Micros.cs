namespace Rccm.Sim;

/// <summary>Simulated time is whole microseconds, so that periods add up without rounding.</summary>
internal static class Micros
{
    public const long PerSecond = 1_000_000;

    public static long From(double seconds) => (long)Math.Round(seconds * PerSecond);

    public static double ToSeconds(long micros) => (double)micros / PerSecond;
}
