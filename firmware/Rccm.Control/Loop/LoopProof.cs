namespace Rccm.Control;

/// <summary>
/// What a certificate has proved of the loop that flies: the peak gain from each input to each output, at a few leads. A lead
/// is all the lag and delay between a state and the effect of the command that was made from it.
/// </summary>
internal sealed class LoopProof
{
    public const int Inputs = (int)LoopInput.Start + 1, Outputs = (int)LoopOutput.PositionInnovation + 1;

    /// <summary>Ω, in rad/s, and s of <see cref="LoopOutput.Turning"/>: |j⊥|/Ω + s·|c⊥| + |c∥|.</summary>
    public const double TurningRate = 11.5, TurningSlope = 0.38;

    /// <summary>
    /// The seconds for which the conditions must have held, from a state in the box below, before the tube does.
    /// </summary>
    public const double SettlingTime = 3.5;

    /// <summary>From within this share of the box, the tube holds at once.</summary>
    public const double TrimmedShare = 1e-3;

    /// <summary>The box: of the predicted error, in m, m/s and m/s², and of each observer's errors.</summary>
    public const double StartPosition = 1, StartVelocity = 2, StartLean = 5, StartInnovation = 0.5, StartWind = 8, StartOffset = 2;

    /// <summary>In seconds. A rate loop and link that take longer leave no tube worth having.</summary>
    public const double UsualLongestLead = 0.28;

    public readonly LoopGains Gains;

    /// <summary>In seconds, rising from 0.</summary>
    public readonly double[] Leads;

    /// <summary>By lead, and then by output·<see cref="Inputs"/> + input.</summary>
    public readonly double[][] Peaks;

    public LoopProof(LoopGains gains, double[] leads, double[][] peaks)
    {
        Gains = gains;
        Leads = leads;
        Peaks = peaks;
    }

    public double LongestLead => Leads[Leads.Length - 1];

    /// <summary>A peak gain is convex in the lead, so between two proved leads it lies below their chord.</summary>
    public double Peak(LoopOutput output, LoopInput input, double lead)
    {
        int above = 1, cell = ((int)output * Inputs) + (int)input;
        while (above < Leads.Length - 1 && Leads[above] < lead)
        {
            above++;
        }

        double share = (lead - Leads[above - 1]) / (Leads[above] - Leads[above - 1]);
        return ((1 - share) * Peaks[above - 1][cell]) + (share * Peaks[above][cell]);
    }
}
