namespace Rccm.Sim.Residuals;

/// <summary>
/// Plays records of residuals one after another without end. The end of each fades into the start of the next, so a seam has no
/// jump, and no peak that neither record has.
/// </summary>
internal sealed class ResidualPlayer
{
    public const double FadeSeconds = 1;

    private readonly Func<ResidualRecord> nextRecord;
    private readonly double step;
    private readonly int fadeSamples;
    private Residual[] samples;
    private Residual[]? following;
    private Residual held;
    private double secondsLeft;
    private int index;

    /// <param name="nextRecord">Gives each record when it is needed. All have the same step.</param>
    public ResidualPlayer(Func<ResidualRecord> nextRecord)
    {
        this.nextRecord = nextRecord;
        (_, step, samples) = nextRecord();
        fadeSamples = (int)(FadeSeconds / step);
    }

    /// <summary>The mean over the next seconds, so that a residual's integral does not depend on the caller's steps.</summary>
    public Residual Advance(double dt)
    {
        Residual sum = default;
        double wanted = dt;
        for (; wanted > secondsLeft; (held, secondsLeft) = (NextSample(), step))
        {
            sum += secondsLeft * held;
            wanted -= secondsLeft;
        }

        secondsLeft -= wanted;
        return 1 / dt * (sum + (wanted * held));
    }

    private Residual NextSample()
    {
        if (index == samples.Length)
        {
            (samples, following, index) = (following ?? nextRecord().Samples, null, fadeSamples);
        }

        int faded = index - (samples.Length - fadeSamples);
        if (faded < 0)
        {
            return samples[index++];
        }

        following ??= nextRecord().Samples;
        double share = (faded + 0.5) / fadeSamples;
        return ((1 - share) * samples[index++]) + (share * following[faded]);
    }
}
