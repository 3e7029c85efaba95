using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Tuning;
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

    /// <summary>The certificate in the plan's loop.</summary>
    public OnboardCertificate Onboard => LoopChoice.Kept(OnboardCertificates.From(Certificate), Plan);

    /// <summary>The same with the proof of that loop for this mission, since a microcontroller cannot make one.</summary>
    public OnboardCertificate Proved => Onboard.With(Onboard.Loop, Checks.Closure.Budget.Proof);

    public long PeriodMicros => (long)Math.Round(Settings.Period * 1e6);

    private FileChecks Checks => new(Onboard, Plan, Vehicle.ToProfile(), Settings.Conditions, Settings.Period);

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
        FileChecks checks = Checks;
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
