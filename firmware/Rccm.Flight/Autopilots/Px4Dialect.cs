using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>PX4 in Offboard mode.</summary>
internal sealed class Px4Dialect : Dialect
{
    private const uint Auto = 4, Offboard = 6, AutoHold = 3, AutoLand = 6;
    private const int MainShift = 16, SubShift = 24;
    private const int LandOnLoss = 4, HoldOnLoss = 5;
    private const string VoltageCompensation = "MC_BAT_SCALE_EN";

    public Px4Dialect(VehicleProfile vehicle)
    {
        Rules = new[]
        {
            ParameterRule.Within("COM_OF_LOSS_T", Timeouts.Link, LongestCommandTimeout, LongestCommandTimeout,
                "PX4 flies the last rate command for that long if the link fails").OfFailsafe(),
            ParameterRule.Within("COM_OBL_RC_ACT", LandOnLoss, HoldOnLoss, HoldOnLoss,
                "if the link fails PX4 must hold (5) or land (4), not return through the obstacles").OfFailsafe(),

            // A propeller's curve is at most quadratic, and what PX4 takes out of it cannot still be in the vehicle file.
            ParameterRule.Within("THR_MDL_FAC", 0, 1 - vehicle.ThrustExpo, 0,
                "with the vehicle file's expo it corrects the thrust curve twice (or calibrate the vehicle again)").LeftToPilot(),
            ParameterRule.Any(VoltageCompensation),
            ParameterRule.Present(HoverParameter),
        };
    }

    public override string Name => "PX4";

    public override int[] StateMessages { get; } = new[] { Odometry.MessageId };

    public override int HealthMessage => EstimatorStatus.MessageId;

    public override string HoverParameter => "MPC_THR_HOVER";

    public override bool NeedsSetpointsToEngage => true;

    public override bool SendsIntegersBytewise => true;

    public override double EarthRadius => 6371000;

    public override ParameterRule[] Rules { get; }

    public override bool ThrustFollowsVoltage(ParameterAudit parameters) => parameters.ValueOr(VoltageCompensation, 1) == 0;

    public override CommandLong ModeCommand(AutopilotMode mode) =>
        SetMode((CustomMode(mode) >> MainShift) & 0xFF, CustomMode(mode) >> SubShift);

    protected override uint CustomMode(AutopilotMode mode) => mode switch
    {
        AutopilotMode.External => Offboard << MainShift,
        AutopilotMode.Hold => (Auto << MainShift) | (AutoHold << SubShift),
        _ => (Auto << MainShift) | (AutoLand << SubShift),
    };
}
