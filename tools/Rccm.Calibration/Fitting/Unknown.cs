namespace Rccm.Calibration.Fitting;

/// <summary>A value to be fitted.</summary>
/// <param name="Guess">Where the search starts, and where the value stays if the log says nothing of it.</param>
/// <param name="Spread">How far from the guess it could well be. Wide, so that any real evidence outweighs it.</param>
/// <param name="Least">Its lower bound.</param>
/// <param name="Most">Its upper bound.</param>
internal readonly record struct Unknown(double Guess, double Spread, double Least, double Most)
{
    public static Unknown Known(double value) => new(value, Spread: 1e-3, value, value);
}

/// <summary>A fitted value, and two standard errors.</summary>
internal readonly record struct Estimate(double Value, double Uncertainty)
{
    public Estimate Times(double factor) => new(factor * Value, Math.Abs(factor) * Uncertainty);

    /// <summary>
    /// Noise in a cause draws its fitted effect towards zero, by the noise's share of the variance, and no residual shows that.
    /// So a hover, in which nearly all of the velocity is noise, would claim with confidence that there is no drag.
    /// </summary>
    /// <param name="typical">The size that such an effect usually has.</param>
    /// <param name="noise">The standard deviation of the noise in the cause.</param>
    /// <param name="scatter">That of the cause, noise included.</param>
    public Estimate Diluted(double typical, double noise, double scatter) =>
        new(Value, Uncertainty + (Math.Max(Value, typical) * Math.Pow(noise / Math.Max(scatter, noise / 10), 2)));
}
