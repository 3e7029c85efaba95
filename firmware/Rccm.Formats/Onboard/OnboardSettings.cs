using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Formats.Onboard;

/// <summary>Gives a program the controller that the flight service flies, and the tube that <c>rccm check</c> prints.</summary>
public static class OnboardSettings
{
    /// <summary>
    /// The vehicle's lags, drag, thrust and tolerances, with the wind and position error that the plan was made for.
    /// </summary>
    /// <param name="vehicle">A vehicle file, or a built-in name such as "quad500".</param>
    /// <param name="plan">What is to be flown.</param>
    /// <param name="certificate">What will fly it.</param>
    /// <exception cref="InputException">The vehicle file cannot be used.</exception>
    public static ControllerSettings Load(string vehicle, Trajectory plan, OnboardCertificate certificate) =>
        VehicleFile.Load(vehicle).ToProfile().Settings(certificate.Gravity, plan.Terms.Conditions, Vigour.Of(plan));
}
