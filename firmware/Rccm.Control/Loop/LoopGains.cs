namespace Rccm.Control;

/// <summary>
/// The constants of the loop around the law. docs/guarantee.md has its equations. All axes are alike, and the constants never
/// change. Whatever reads, writes or searches them does so through <see cref="ToArray"/> and the table in <c>LoopConstant</c>.
/// </summary>
internal sealed class LoopGains
{
    /// <summary>K: the jerk, against the sign, per m, m/s and m/s² of predicted error.</summary>
    public readonly Vec3 Feedback;

    /// <summary>β: the same per m/s of velocity innovation, which answers a gust before its estimate has moved.</summary>
    public readonly double FeedThrough;

    /// <summary>l₁ and l₂ of the observer of velocity and wind.</summary>
    public readonly double Velocity, Wind;

    /// <summary>k₁ and k₂ of the observer of position and velocity offset.</summary>
    public readonly double Position, Offset;

    /// <summary>ω: the pole, in rad/s, through which both observers take their innovations.</summary>
    public readonly double Smoothing;

    /// <summary>The most, in m/s³, by which the law's jerk may depart from the linear feedback.</summary>
    public readonly double Leash;

    /// <summary>
    /// By how many of the motors' lags the feedback's thrust is led. Motors that are slower than that cost more than quicker
    /// ones, so where their lag is uncertain it pays to lead by more than one.
    /// </summary>
    public readonly double ThrustLead;

    private const int LeashIndex = 9;

    /// <summary>From values in the order of <see cref="ToArray"/>. The last may be left out, and is then 1.</summary>
    public LoopGains(double[] values)
    {
        Feedback = Arrays.Read(values, 0);
        FeedThrough = values[3];
        Velocity = values[4];
        Wind = values[5];
        Position = values[6];
        Offset = values[7];
        Smoothing = values[8];
        Leash = values[LeashIndex];
        ThrustLead = values.Length > LeashIndex + 1 ? values[LeashIndex + 1] : 1;
    }

    /// <summary>For a design that gives none, and for a certificate that is proved for the model only.</summary>
    public static LoopGains Usual(Vec3 feedback, double leash) =>
        new(new[] { feedback.X, feedback.Y, feedback.Z, 0, 12, 22, 8, 18, 40, leash });

    public LoopGains WithLeash(double leash)
    {
        double[] values = ToArray();
        values[LeashIndex] = leash;
        return new LoopGains(values);
    }

    public double[] ToArray() =>
        new[] { Feedback.X, Feedback.Y, Feedback.Z, FeedThrough, Velocity, Wind, Position, Offset, Smoothing, Leash, ThrustLead };
}
