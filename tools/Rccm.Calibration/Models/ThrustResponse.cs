using Rccm.Calibration.Logs;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration.Models;

internal static class ThrustResponse
{
    /// <summary>The thrust per unit mass that the logged commands give, as its mean over each step.</summary>
    public static double[] Thrust(
        this Stretch stretch, ThrustCurve curve, double lag, double referenceVoltage = 1, double voltagePower = 0)
    {
        double decay = Math.Exp(-Stretch.Step / lag), meanDecay = lag / Stretch.Step * (1 - decay);
        double full = Window.Gravity * curve.ThrustToWeight, thrust = Window.Gravity;
        double[] means = new double[stretch.Length];
        for (int i = 0; i < means.Length; i++)
        {
            double supply = stretch.Voltage is null ? 1 : Math.Pow(stretch.Voltage[i] / referenceVoltage, voltagePower);
            double target = full * curve.Share(stretch.Commands[i].Throttle) * supply;
            means[i] = target + (meanDecay * (thrust - target));
            thrust = target + (decay * (thrust - target));
        }

        return means;
    }
}
