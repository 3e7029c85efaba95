using Rccm.Control;

namespace Rccm.Flight;

/// <summary>What the operator allows and asks for. The defaults neither arm the vehicle nor change it.</summary>
internal sealed class FlightSettings
{
    /// <summary>MAV_COMP_ID_ONBOARD_COMPUTER.</summary>
    private const byte OnboardComputer = 191;

    /// <summary>The seconds between ticks.</summary>
    public double Period { get; set; } = ControllerSettings.UsualPeriod;

    /// <summary>The only system that is obeyed. We speak as a component of it.</summary>
    public byte TargetSystem { get; set; } = 1;

    /// <summary>The only component that is obeyed.</summary>
    public byte TargetComponent { get; set; } = 1;

    public byte OwnComponent { get; set; } = OnboardComputer;

    /// <summary>Null unless new plans are taken in flight.</summary>
    public ChosenGuide? Guide { get; set; }

    /// <summary>Arm and take off once preflight passes. Otherwise wait for the pilot's mode switch.</summary>
    public bool Arm { get; set; }

    /// <summary>Correct the autopilot's parameters, while it is disarmed, instead of refusing.</summary>
    public bool SetParameters { get; set; }

    /// <summary>Stop after preflight, and send no setpoint.</summary>
    public bool CheckOnly { get; set; }

    /// <summary>Fly even if the certificate is not proved or the plan does not close.</summary>
    public bool FlyUncertified { get; set; }

    /// <summary>Fly even if the state is too slow or too late. For finding out, in a simulator, where flight is lost.</summary>
    public bool IgnoreLinkLimits { get; set; }

    /// <summary>Accept a vehicle that is armed when first heard. Off, a restart in the air can never take control.</summary>
    public bool JoinArmed { get; set; }

    /// <summary>For which the tube is claimed. Null for those that the plan was made for.</summary>
    public FlightConditions? Conditions { get; set; }

    /// <summary>
    /// The seconds to wait for an autopilot that is booting, or 0 for ever. ArduPilot needs about 45 to find its position.
    /// </summary>
    public double PreflightTimeout { get; set; } = 120;

    /// <summary>The seconds to hover at the end of the plan.</summary>
    public double HoldTime { get; set; } = 1;

    /// <summary>Land after the hover. Otherwise leave the vehicle in the autopilot's hold mode.</summary>
    public bool Land { get; set; } = true;

    /// <summary>The farthest that the plan may start from the vehicle, in metres: the way there avoids no obstacle.</summary>
    public double MaxEntryDistance { get; set; } = 50;

    /// <summary>
    /// Hand over when this far outside the tube, in metres. With 0, no error, tilt or shaking causes a hand-over.
    /// </summary>
    public double GiveUpDistance { get; set; } = 1.5;

    /// <summary>Measure the plan from where the vehicle stands at preflight, not from its estimator's origin.</summary>
    public bool PlanFromVehicle { get; set; }
}
