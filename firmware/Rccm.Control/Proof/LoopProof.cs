namespace Rccm.Control;

/// <summary>
/// What has been shown of one loop on every vehicle that one file allows: the peak gain from each bounded input to each output,
/// and the root mean square that the vehicle's measured noise gives each output.
/// </summary>
internal sealed class LoopProof
{
    public const int Inputs = (int)LoopInput.Start + 1, Outputs = (int)LoopOutput.TiltResidual + 1;

    /// <summary>Ω, in rad/s, and s of <see cref="LoopOutput.Turning"/>: |j⊥|/Ω + s·|c⊥| + |c∥|.</summary>
    public const double TurningRate = 11.5, TurningSlope = 0.38;

    /// <summary>
    /// The seconds for which the conditions must have held, from a state in the box below, before the tube does.
    /// </summary>
    public const double SettlingTime = 3.5;

    /// <summary>From within this share of the box, the tube holds at once.</summary>
    public const double TrimmedShare = 1e-3;

    /// <summary>The box: of the predicted error, in m, m/s and m/s², and of each observer's errors.</summary>
    public const double StartPosition = 0.5, StartVelocity = 1, StartAcceleration = 3;

    /// <inheritdoc cref="StartPosition"/>
    public const double StartInnovation = 0.2, StartWind = 3, StartOffset = 0.5;

    /// <summary>In seconds. A rate loop and link that take longer leave no tube worth having.</summary>
    public const double LongestLead = 0.28;

    /// <summary>
    /// In seconds. Past this the state is so old that its uncertainty takes up most of a tube, whatever the loop can bear.
    /// </summary>
    public const double LongestLatency = 0.06;

    /// <summary>By output·<see cref="Inputs"/> + input. It is empty if the loop was not shown to be stable.</summary>
    public readonly double[] Peaks;

    /// <summary>By output. All are zero if the noise was never measured.</summary>
    public readonly double[] Noise;

    /// <summary>The delay margin: the most latency, in seconds, at which the loop is stable at the file's corners.</summary>
    public readonly double LatencyLimit;

    public LoopProof(double[] peaks, double[] noise, double latencyLimit)
    {
        Peaks = peaks;
        Noise = noise;
        LatencyLimit = latencyLimit;
    }

    public bool Holds => Peaks.Length > 0;

    /// <summary>For a loop of which nothing has been shown but its delay margin.</summary>
    public static LoopProof None(double latencyLimit) => new(new double[0], new double[Outputs], latencyLimit);

    public double Peak(LoopOutput output, LoopInput input) => Peaks[((int)output * Inputs) + (int)input];
}
