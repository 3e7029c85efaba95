using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Shows the ground station the guarantee: NAMED_VALUE_FLOATs, and a STATUSTEXT when it comes or goes.</summary>
internal sealed class GroundReporter
{
    /// <summary>Two of the conditions, as the monitor sees them. <c>rccm calibrate</c> reads them from the log.</summary>
    public const string TiltName = "rccm_tilt", LatencyName = "rccm_late";

    /// <summary>These cross the pilot's telemetry radio, where 5 Hz takes a tenth of a 57600-baud link.</summary>
    private const double ValueInterval = 0.2, ConditionInterval = 1;

    /// <summary>
    /// The guarantee is shown as back only once it has held this long, so that a flicker is one warning and not fifty.
    /// </summary>
    private const double Steady = 0.5;

    private readonly MavlinkWriter writer;
    private readonly Announcer announcer;
    private readonly Every values = new(ValueInterval), conditions = new(ConditionInterval);
    private double doubtedAt, largestTilt, longestLatency;
    private bool shownCertified;
    private bool everShown;

    public GroundReporter(MavlinkWriter writer, Announcer announcer)
    {
        this.writer = writer;
        this.announcer = announcer;
    }

    public void Report(in FlightStatus status)
    {
        double now = status.Time;
        doubtedAt = status.Certified ? doubtedAt : now;
        bool show = status.Certified && (!everShown || now - doubtedAt >= Steady || shownCertified);
        if (show != shownCertified)
        {
            shownCertified = show;
            everShown = true;
            values.MakeDue();
            AnnounceChange(status);
        }

        if (values.IsDue(now))
        {
            Send("rccm_cert", shownCertified ? 1 : 0, now);
            Send("rccm_tube", status.Tube, now);
            Send("rccm_err", status.ErrorBound, now);
            Send("rccm_enrgy", status.EnergyBound > 0 ? status.Energy / status.EnergyBound : 0, now);
        }

        if (status.Phase is FlightPhase.Track or FlightPhase.Hold)
        {
            ReportConditions(status);
        }
    }

    private void ReportConditions(in FlightStatus status)
    {
        largestTilt = PortableMath.Max(largestTilt, status.TiltResidual);
        longestLatency = PortableMath.Max(longestLatency, status.Latency);
        if (conditions.IsDue(status.Time))
        {
            Send(TiltName, largestTilt, status.Time);
            Send(LatencyName, longestLatency, status.Time);
            largestTilt = longestLatency = 0;
        }
    }

    private void AnnounceChange(in FlightStatus status)
    {
        if (shownCertified)
        {
            announcer.Say(MavSeverity.Info, "certified", "");
        }
        else if (status.Outcome != FlightOutcome.Completed && status.Phase != FlightPhase.Land)
        {
            announcer.Say(MavSeverity.Warning, "NOT certified: ", Wording.Of(status.Doubts));
        }
    }

    private void Send(string name, double value, double now)
    {
        const double Largest = 1e6;
        bool showable = PortableMath.IsFinite(value) && value < Largest;
        writer.Write(new NamedValueFloat
        {
            TimeBootMs = Uplink.Milliseconds(now),
            Name = FixedText.Of(name),
            Value = (float)(showable ? value : Largest),
        });
    }
}
