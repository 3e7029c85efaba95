using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Puts preflight's findings into words: briefly for the ground station, and in full for the host to print.</summary>
internal sealed class PreflightReport
{
    private const Findings LastFinding = Findings.ChargeLow;

    private readonly PreflightCheck check;
    private readonly Connection link;
    private readonly PlacedPlan plan;
    private readonly FileChecks files;

    public PreflightReport(PreflightCheck check, Connection link, PlacedPlan plan, FileChecks files)
    {
        this.check = check;
        this.link = link;
        this.plan = plan;
        this.files = files;
    }

    /// <summary>What the first finding is, in a few words.</summary>
    public string Briefly(double now) => (Findings)((int)check.Findings & -(int)check.Findings) switch
    {
        Findings.Unproved => "certificate not proved",
        Findings.PlanDoesNotClose => "plan does not close",
        Findings.Unsupported => "not a PX4 or ArduPilot multirotor",
        Findings.AlreadyArmed => "started while armed",
        Findings.WrongParameter => "wrong parameter",
        Findings.StateTooSlow => "state rate too low",
        Findings.LinkTooNarrow => "baud rate too low",
        Findings.LatencyTooHigh => "latency too high",
        Findings.PlanUnderground => "plan goes below ground",
        Findings.PlanTooFar => "plan starts too far away",
        Findings.NoHeartbeat => "no heartbeat",
        Findings.NoReply => "autopilot does not answer",
        Findings.ParameterUnheard => "parameters not read",
        Findings.NoState => "no position or attitude",
        Findings.EstimatorUnhealthy => Wording.Of(link.Autopilot.Estimator.ConcernAt(now)),
        Findings.NoLandedState => "no landed state",
        Findings.NoOrigin => "no origin or home",
        Findings.NoWatchdog => "no watchdog script or failsafe",
        Findings.HoverDisagrees => "hover throttle disagrees",
        Findings.ChargeLow => "too little charge for the plan",
        _ => "autopilot in failsafe",
    };

    /// <summary>Tells the ground station why the flight is refused, without allocating.</summary>
    public void Announce(double now)
    {
        link.Announcer.Say(MavSeverity.Error, "refused: ", Briefly(now));
        ParameterAudit audit = link.Parameters;
        for (int i = 0; i < audit.Rules.Length; i++)
        {
            if (audit.IsWrong(i))
            {
                ParameterReading reading = audit.Reading(i);
                link.Announcer.Say(MavSeverity.Error, "set ", reading.Name!, audit.Rules[i].Correction(reading.Value));
            }
        }
    }

    /// <summary>Each finding as a sentence with its cause and its cure, one to a line. Not for the tick: it allocates.</summary>
    public string Explain()
    {
        string lines = "";
        for (int bit = 1; bit <= (int)LastFinding; bit <<= 1)
        {
            lines += ((int)check.Findings & bit) == 0 ? "" : Explain((Findings)bit);
        }

        return lines;
    }

    /// <summary>What was measured of the link. Not for the tick: it allocates.</summary>
    public string Summarise() => link.Autopilot.Dialect == null || !link.Meter.Measured
        ? ""
        : link.Autopilot.Dialect.Name + ": state at " + Wording.Number(link.Meter.StateRate, 0) + " Hz (needs "
            + Wording.Number(check.NeededStateRate, 0) + "), latency " + Milliseconds(link.Meter.Latency)
            + " (the tube allows " + Milliseconds(check.LatencyTolerance) + ", the delay margin "
            + Milliseconds(check.LatencyLimit) + ")";

    private static string Milliseconds(double seconds) => Wording.Number(1000 * seconds, 0) + " ms";

    private static string Value(double value) => Wording.Number(value, value == (long)value ? 0 : 2);

    private string Explain(Findings finding) =>
        finding == Findings.WrongParameter || finding == Findings.ParameterUnheard
            ? ExplainParameters(finding)
            : Sentence(finding) + "\n";

    private string Sentence(Findings finding) => finding switch
    {
        Findings.Unproved => files.WhyUnproved,
        Findings.PlanDoesNotClose => files.WhyOpen,
        Findings.Unsupported => "The heartbeat is not that of a PX4 or ArduPilot multirotor.",
        Findings.AlreadyArmed => "The vehicle was already armed when this service started, so it will not take control. "
            + "Land, disarm and start it again.",
        Findings.StateTooSlow => "The state arrives at " + Wording.Number(link.Meter.StateRate, 0) + " Hz, and "
            + Wording.Number(check.NeededStateRate, 0) + " Hz is needed. The link is too slow: use 921600 baud or more, "
            + "or Ethernet, and on PX4 leave the port's MAV_n_RATE at 0.",
        Findings.LinkTooNarrow =>
            "The link carries about " + Wording.Number(link.Probe.Capacity / 1000, 1) + " kB/s, and the setpoints need "
            + Wording.Number(link.Probe.Needed / 1000, 1) + ": use 921600 baud or more, or Ethernet.",
        Findings.LatencyTooHigh when check.LatencyLimit == 0 =>
            "No delay margin is left for any link: the vehicle's rate loop is too slow, its tolerances are too wide, or the "
            + "certificate is too stiff. Tune the rate loop, calibrate, and plan again with the default certificate.",
        Findings.LatencyTooHigh when !check.LinkIsSlow => "The link's latency is " + Milliseconds(link.Meter.Latency)
            + ", and the tube allows for " + Milliseconds(check.LatencyTolerance)
            + ". Use a faster link, or raise tolerance.latency in the vehicle file and plan again.",
        Findings.LatencyTooHigh => "The link's latency is " + Milliseconds(link.Meter.Latency) + ", and the delay margin leaves "
            + Milliseconds(check.LatencyLimit) + " with this vehicle's rate loop. Use a faster link, or plan again.",
        Findings.PlanUnderground => "The plan goes " + Wording.Number(plan.DepthBelow(check.GroundNed), 1)
            + " m below where the vehicle stands. Raise it, or measure it from the vehicle.",
        Findings.PlanTooFar => "The plan starts " + Wording.Number(check.EntryDistance, 0)
            + " m from the vehicle, and the way there would avoid no obstacle. Move the vehicle, or measure the plan from it.",
        Findings.NoHeartbeat => "No heartbeat comes from system " + Value(link.Uplink.System) + ", component "
            + Value(link.Uplink.Component) + ". Check the link, its baud rate, the signing key and the system ID.",
        Findings.NoReply =>
            "The autopilot does not answer in time. Check the wire to its receive pin, and the baud rate.",
        Findings.NoState => "No usable position and attitude arrive. The estimator may have no fix yet.",
        Findings.EstimatorUnhealthy => link.SetUp.WhyEstimateIsDoubted(),
        Findings.NoWatchdog => link.SetUp.WhyWatchdogIsNeeded(),
        Findings.HoverDisagrees => link.SetUp.HowHoverDisagrees(),
        Findings.ChargeLow => "The battery has " + Wording.Number(PortableMath.Floor(100 * link.Battery.Charge), 0)
            + "% of its charge, and the plan needs " + Wording.Number(-PortableMath.Floor(-100 * check.ChargeNeeded), 0)
            + "%, for its thrust and to land with a reserve. Charge it, or correct [battery] in the vehicle file.",
        Findings.NoLandedState => "The autopilot does not say whether it is on the ground (EXTENDED_SYS_STATE).",
        Findings.NoOrigin => "The plan is in latitude and longitude, and the autopilot has not given its origin and its home.",
        _ => "The autopilot reports a failsafe.",
    };

    private string ExplainParameters(Findings finding)
    {
        string lines = "";
        ParameterAudit audit = link.Parameters;
        for (int i = 0; i < audit.Rules.Length; i++)
        {
            ParameterRule rule = audit.Rules[i];
            ParameterReading reading = audit.Reading(i);
            if (finding == Findings.WrongParameter && audit.IsWrong(i))
            {
                lines += reading.Name + " is " + Value(reading.Value) + "; set it to " + Value(rule.Correction(reading.Value))
                    + ": " + rule.Why + "."
                    + (reading.IsPilots ? " Someone has changed it since it was right, so it is left to them.\n" : "\n");
            }
            else if (finding == Findings.ParameterUnheard && audit.IsUnheard(i))
            {
                lines += "The autopilot does not report " + rule.Name + ".\n";
            }
        }

        return lines;
    }
}
