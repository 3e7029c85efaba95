using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>ArduCopter in GUIDED mode.</summary>
internal sealed class ArduPilotDialect : Dialect
{
    /// <summary>BRAKE is the hold: LOITER would obey the throttle stick, wherever the pilot has left it.</summary>
    private const uint Guided = 4, Land = 9, Brake = 17;

    private const int ThrustAsThrust = 8;
    private const string LimitedRates = "the limit makes large rate commands arrive over 100 ms late";
    private const string VoltageCompensation = "MOT_BAT_VOLT_MAX", RollGain = "ATC_ANG_RLL_P", PitchGain = "ATC_ANG_PIT_P";
    private const string SpoolUp = "MOT_SPOOL_TIME";

    // The ground-station failsafe: the range of systems that it listens to, what it does, and after how long.
    private const string Station = "SYSID_MYGCS", LastStation = "MAV_GCS_SYSID_HI";
    private const string StationAction = "FS_GCS_ENABLE", StationTimeout = "FS_GCS_TIMEOUT";
    private const int LandOnLoss = 5, BrakeOnLoss = 7;

    /// <summary>The least that ArduCopter documents. In a push of 2 m/s² the vehicle drifts 4 m meanwhile.</summary>
    private const double LongestStationTimeout = 2;

    /// <summary>4.5. Older versions take <see cref="BrakeOnLoss"/> for a return.</summary>
    private const uint FirstToBrake = 0x04050000;

    /// <summary>The motors stay off for this long after arming, and only then begin to spool up.</summary>
    private const double ArmingDelay = 2;

    private const double StockSpoolUp = 0.5, LongestSpoolUp = 5;
    private const double StockAngleGain = 4.5, HighestAngleGain = 50;

    public ArduPilotDialect()
    {
        Rules = new[]
        {
            ParameterRule.HasBits("GUID_OPTIONS", ThrustAsThrust, "without bit 3 ArduPilot reads thrust as a climb rate"),
            ParameterRule.Exactly("ATC_ANGLE_BOOST", 0,
                "angle boost adds thrust for tilt, which the controller has already added"),
            ParameterRule.Exactly("ATC_ACCEL_R_MAX", 0, LimitedRates).OrNamed("ATC_ACC_R_MAX"),
            ParameterRule.Exactly("ATC_ACCEL_P_MAX", 0, LimitedRates).OrNamed("ATC_ACC_P_MAX"),
            ParameterRule.Exactly("ATC_RATE_FF_ENAB", 1,
                "without feed-forward a rate command passes through the slow angle loop"),
            ParameterRule.Exactly("ACRO_RP_RATE_TC", 0, "it delays every rate command"),
            ParameterRule.Exactly("PILOT_THR_FILT", 0, "it delays every thrust command"),
            ParameterRule.Within("GUID_TIMEOUT", Timeouts.Link, LongestCommandTimeout, LongestCommandTimeout,
                "ArduPilot flies the last rate command for that long if the link fails").OfFailsafe(),
            ParameterRule.Any(VoltageCompensation),
            ParameterRule.Any(RollGain),
            ParameterRule.Any(PitchGain),
            ParameterRule.Any(SpoolUp),
            ParameterRule.Present(HoverParameter),
            ParameterRule.Any(Station).OrNamed("MAV_GCS_SYSID"),
            ParameterRule.Any(LastStation),
            ParameterRule.Any(StationAction),
            ParameterRule.Any(StationTimeout),
        };
    }

    public override string Name => "ArduPilot";

    public override int[] StateMessages { get; } = new[] { LocalPositionNed.MessageId, AttitudeQuaternion.MessageId };

    public override int HealthMessage => EkfStatusReport.MessageId;

    public override string HoverParameter => "MOT_THST_HOVER";

    public override bool ForwardsTimeRequests => true;

    public override bool NeedsSetpointsToEngage => false;

    public override bool SendsIntegersBytewise => false;

    public override double EarthRadius => 6378100;

    public override ParameterRule[] Rules { get; }

    public override bool ThrustFollowsVoltage(ParameterAudit parameters) => parameters.ValueOr(VoltageCompensation, 1) == 0;

    public override Vec3 AngleGains(ParameterAudit parameters) => new(
        PortableMath.Clamp(parameters.ValueOr(RollGain, StockAngleGain), 0, HighestAngleGain),
        PortableMath.Clamp(parameters.ValueOr(PitchGain, StockAngleGain), 0, HighestAngleGain),
        0);

    public override double SpoolTime(ParameterAudit parameters) =>
        ArmingDelay + PortableMath.Clamp(parameters.ValueOr(SpoolUp, StockSpoolUp), 0, LongestSpoolUp);

    /// <summary>Left to itself it stays in GUIDED, level, and blows away.</summary>
    public override bool StopsWithoutUs(Connection link, double now)
    {
        ParameterAudit parameters = link.Parameters;
        double action = parameters.ValueOr(StationAction, 0);
        bool listensToUsAlone =
            parameters.ValueOr(Station, 0) == link.Uplink.System && parameters.ValueOr(LastStation, 0) <= link.Uplink.System;
        return now - link.Autopilot.WatchdogAt < Timeouts.Heartbeat
            || (listensToUsAlone && parameters.ValueOr(StationTimeout, double.MaxValue) <= LongestStationTimeout
                && (action == LandOnLoss || (action == BrakeOnLoss && link.Autopilot.Version >= FirstToBrake)));
    }

    public override CommandLong ModeCommand(AutopilotMode mode) => SetMode(CustomMode(mode), 0);

    protected override uint CustomMode(AutopilotMode mode) => mode switch
    {
        AutopilotMode.External => Guided,
        AutopilotMode.Hold => Brake,
        _ => Land,
    };
}
