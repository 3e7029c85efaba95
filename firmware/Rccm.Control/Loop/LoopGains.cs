namespace Rccm.Control;

/// <summary>The constants of the loop around the law. docs/guarantee.md has its equations. All axes are alike.</summary>
internal sealed class LoopGains
{
    /// <summary>K: the jerk, against the sign, per m, m/s and m/s² of predicted error.</summary>
    public Vec3 Feedback;

    /// <summary>β: the same per m/s of surprise, which answers a gust before the estimate of the wind has moved.</summary>
    public double Reflex;

    /// <summary>l₁ and l₂ of the observer of velocity and wind.</summary>
    public double Velocity, Wind;

    /// <summary>k₁ and k₂ of the observer of position and velocity offset.</summary>
    public double Position, Offset;

    /// <summary>The pole, in rad/s, through which both observers take their surprises.</summary>
    public double Smoothing;

    /// <summary>The most, in m/s³, by which the law's jerk may depart from the linear feedback.</summary>
    public double Leash;

    /// <summary>For a design that gives none, and for a certificate that is proved for the model only.</summary>
    public static LoopGains Usual(Vec3 feedback, double leash) => new()
    {
        Feedback = feedback,
        Velocity = 12,
        Wind = 22,
        Position = 8,
        Offset = 18,
        Smoothing = 40,
        Leash = leash,
    };
}
