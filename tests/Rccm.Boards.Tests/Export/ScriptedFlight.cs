using Rccm.Control;

namespace Rccm.Boards.Tests.Export;

/// <summary>
/// Made-up ticks for a controller. This file is compiled here, and again beside each export, so that the two can be compared.
/// </summary>
internal static class ScriptedFlight
{
    public static ControllerSettings Settings => new() { Lead = 0.06, ThrustLag = 0.03, Drag = new DragModel(0.3, 0.1, 0.02) };

    /// <summary>For each tick: thrust, three rates, energy and faults.</summary>
    public static double[] Run(OnboardCertificate certificate, QuadrotorLaw law)
    {
        var controller = new QuadrotorController(certificate, Settings, law) { ObserversRunning = true };
        var results = new List<double>();
        for (int tick = 0; tick < 300; tick++)
        {
            double wave = Math.Sin(0.05 * tick);
            var reference = new ReferencePoint
            {
                PositionNed = new(4000, 0, -5),
                AccelerationNed = new(wave, 0.5, 0),
                JerkNed = new(0, 1, wave),
            };
            var estimate = new StateEstimate
            {
                PositionNed = reference.PositionNed + new Vec3(0.05, 0.1 * wave, tick == 100 ? double.NaN : 0),
                VelocityNed = new Vec3(0.1 * wave, -0.05, 0.02),
                Attitude = Quat.FromRollPitchYaw(0.1 * wave, tick > 250 ? 0.9 : -0.05, 0.02 * tick),
                RatesFrd = new Vec3(0.2, -0.3 * wave, 0.1),
            };
            ControlOutput output = controller.Step(estimate, reference, 0.004);
            results.AddRange(
                [output.Thrust, output.RatesFrd.X, output.RatesFrd.Y, output.RatesFrd.Z, output.Energy, (int)output.Faults]);
        }

        return [.. results];
    }
}
