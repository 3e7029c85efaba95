using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;

namespace Rccm.Boards.Images;

/// <summary>What an image carries to a board.</summary>
internal sealed record Payload(
    Certificate Certificate, Vehicle Vehicle, Trajectory Plan, LinkAddress Link, FlightSettings Settings)
{
    private const double HoverHeight = 1.5, HoverSeconds = 10;

    /// <summary>The plan for a first flight: a hover above the origin.</summary>
    public static Trajectory Hover { get; } = new([new(HoverSeconds, [0], [0], [-HoverHeight], [])]);

    /// <summary>The words of the <c>rccm-flight</c> command line that give the <see cref="Settings"/>.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    public OnboardCertificate Onboard { get; } = OnboardCertificates.From(Certificate);

    public long PeriodMicros => (long)Math.Round(Settings.Period * 1e6);

    public void RequireUart()
    {
        if (Link.Kind != LinkKind.Serial)
        {
            throw new InputException(
                "A microcontroller reaches its autopilot over a UART. Use --connect serial://COM2:921600, or the like.");
        }
    }

    /// <summary>Makes on the desk the checks with which preflight would refuse in the field.</summary>
    public void RefuseUnlessCertifiable()
    {
        var checks = new FileChecks(Onboard, Plan, Vehicle.ToProfile(), Settings.Conditions);
        if (checks.WhyTooWide.Length > 0)
        {
            throw new RefusalException($"No image was written: {checks.WhyTooWide}");
        }

        if (checks.Findings != Findings.None)
        {
            throw new RefusalException($"No image was written. {checks.WhyUnproved} {checks.WhyOpen}".Replace("  ", " ").Trim());
        }
    }
}
