using Rccm.Control;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;

namespace Rccm.Formats.Onboard;

/// <summary>Gives a program the controller that the flight service flies, and the tube that <c>rccm check</c> prints.</summary>
public static class OnboardSettings
{
    /// <summary>
    /// The vehicle's lags, drag, thrust and tolerances, with the wind, the position error and the loop that the plan was
    /// made for. If it has no loop, one is fitted to it.
    /// </summary>
    /// <param name="vehicle">A vehicle file, or a built-in name such as "quad500".</param>
    /// <param name="plan">What is to be flown.</param>
    /// <param name="certificate">What will fly it.</param>
    /// <exception cref="InputException">The vehicle file cannot be used.</exception>
    /// <exception cref="RefusalException">The certificate is for another gravity.</exception>
    public static ControllerSettings Load(string vehicle, Trajectory plan, OnboardCertificate certificate)
    {
        Flight.VehicleProfile profile = VehicleFile.Load(vehicle).ToProfile();
        ControllerSettings settings = profile.Settings(certificate.Gravity, plan.Terms.Conditions, Vigour.Of(plan));
        settings.Loop = new LoopChoice(certificate, profile, plan.Terms.Conditions).For(plan).Loop;
        return settings;
    }
}
