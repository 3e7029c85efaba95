using Rccm.Control;

namespace Rccm.Flight;

/// <summary>The part of preflight that judges the autopilot's set-up by more than one parameter's value.</summary>
internal sealed class SetUpCheck
{
    /// <summary>
    /// The most by which one hover throttle may be a multiple of the other. A take-off weighs the vehicle. Engaging in the air
    /// does not, and the difference is flown as a step of thrust: 0.5 against 0.22 surged 0.7 m.
    /// </summary>
    private const double OnTheGround = 1.6, InTheAir = 1.2;

    private readonly Connection link;
    private readonly double hover;

    public SetUpCheck(Connection link, VehicleProfile vehicle)
    {
        this.link = link;
        hover = vehicle.HoverThrottle;
    }

    private double OwnHover => link.Parameters.ValueOr(link.Autopilot.Dialect!.HoverParameter, hover);

    /// <summary>Scripts start late in a boot, so the watchdog is missed only once the estimator is running.</summary>
    public Findings Find(Dialect dialect, double now)
    {
        bool unguarded = link.Autopilot.EstimatorHealthy(now) && !dialect.StopsWithoutUs(link, now);
        double factor = link.Autopilot.Airborne ? InTheAir : OnTheGround;
        bool disagrees = PortableMath.Max(hover, OwnHover) > factor * PortableMath.Min(hover, OwnHover);
        return (unguarded ? Findings.NoWatchdog : Findings.None) | (disagrees ? Findings.HoverDisagrees : Findings.None);
    }

    // These allocate, and are not for the tick.
    public string WhyWatchdogIsNeeded() =>
        "If this computer died, ArduCopter would stay in GUIDED and blow away. Save what `rccm-flight --print-watchdog` prints "
        + "as APM/scripts/rccm-watchdog.lua on its SD card, set SCR_ENABLE to 1, and reboot. Without scripting, set SYSID_MYGCS "
        + "(MAV_GCS_SYSID from 4.7) to " + Wording.Number(link.Uplink.System, 0)
        + ", FS_GCS_TIMEOUT to 2 and FS_GCS_ENABLE to 7 (5 before 4.5), which takes that failsafe from your ground station.";

    public string HowHoverDisagrees() =>
        "The vehicle file's hover throttle is " + Wording.Number(hover, 2) + ", and the autopilot's "
        + link.Autopilot.Dialect!.HoverParameter + " is " + Wording.Number(OwnHover, 2)
        + ". Hover by hand, read the throttle, and correct whichever is wrong.";

    public string WhyEstimateIsDoubted()
    {
        EstimatorWatch estimator = link.Autopilot.Estimator;
        return estimator.ConcernAt(estimator.HeardAt) switch
        {
            Concern.Inaccurate => "The estimator reports an accuracy of " + Wording.Number(estimator.Accuracy, 2)
                + " m, and the plan allows for " + Wording.Number(estimator.PositionError, 2)
                + " m. Wait for a better fix, or plan for a larger position error.",
            Concern.SourceLost => "The estimator has lost its satellites or its motion capture.",
            Concern.Glitch => "The estimator's position source has jumped. In flight that is not forgotten until you disarm.",
            _ => "The estimator does not report a good attitude, velocity and position.",
        };
    }
}
