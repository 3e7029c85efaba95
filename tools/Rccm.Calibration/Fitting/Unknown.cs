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
internal readonly record struct Estimate(double Value, double Uncertainty);
