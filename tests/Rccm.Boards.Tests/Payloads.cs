using Rccm.Boards.Images;
using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Formats.Vehicles;

namespace Rccm.Boards.Tests;

/// <summary>Short missions, for tests in which every second of flight is dear.</summary>
internal static class Payloads
{
    private const double Seconds = 3;

    /// <summary>One metre north and half a metre east, at a height of one metre, while turning by half a radian.</summary>
    public static Trajectory Hop { get; } = new([new(Seconds, Step(0, 1), Step(0, 0.5), [-1], Step(0, 0.5))]);

    public static Payload Nano(string certificate, FlightSettings? settings = null) => new(
        CertificateFile.Load(certificate), BuiltInVehicles.Default, Hop, LinkAddress.Parse("serial://COM2:921600"),
        settings ?? new());

    /// <summary>From rest to rest: 35s⁴ − 84s⁵ + 70s⁶ − 20s⁷.</summary>
    private static double[] Step(double from, double to) =>
        [from, .. new[] { 0, 0, 0, 35, -84, 70, -20 }.Select((weight, k) => weight * (to - from) / Math.Pow(Seconds, k + 1))];
}
