using Rccm.Calibration.Logs;

namespace Rccm.Calibration.Models;

/// <summary>A first-order lag, whose input and output are both means over a step.</summary>
/// <param name="seconds">Its time constant, which may be zero.</param>
/// <param name="state">Its output when it starts.</param>
internal sealed class FirstOrderLag(double seconds, double state)
{
    private readonly double decay = Math.Exp(-Stretch.Step / seconds);
    private readonly double meanDecay = seconds / Stretch.Step * (1 - Math.Exp(-Stretch.Step / seconds));

    public double Follow(double input)
    {
        double mean = input + (meanDecay * (state - input));
        state = input + (decay * (state - input));
        return mean;
    }
}
