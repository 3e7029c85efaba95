using Rccm.Calibration.Fitting;

namespace Rccm.Calibration;

/// <summary>The values from one to another.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Middle => (Low + High) / 2;

    public double Width => High - Low;

    public static Interval About(double value, double error) => new(value - error, value + error);

    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>What the two have in common. Its width is negative if that is nothing.</summary>
    public Interval Within(Interval other) => new(Math.Max(Low, other.Low), Math.Min(High, other.High));

    /// <summary>The most by which a value can be wrong, if the truth is in here.</summary>
    public double ErrorOf(double value) => Math.Max(value - Low, High - value);
}

/// <summary>Where a value that is written comes from.</summary>
internal enum Evidence
{
    /// <summary>The log shows it.</summary>
    Shown,

    /// <summary>The log only narrows it down.</summary>
    Rough,

    /// <summary>It follows from something else that the log says.</summary>
    Derived,

    /// <summary>The starting vehicle has it, and the log neither refutes it nor does better.</summary>
    Kept,

    /// <summary>Nothing has measured it, so it is the middle of what multirotors have.</summary>
    Typical,
}

/// <param name="Value">What to write.</param>
/// <param name="Evidence">Where that comes from.</param>
/// <param name="Truth">Where the true value lies.</param>
/// <param name="Uncertainty">Two standard errors, if it is shown.</param>
internal sealed record Verdict(double Value, Evidence Evidence, Interval Truth, double? Uncertainty = null)
{
    public double Error => Truth.ErrorOf(Value);
}

/// <summary>Something that a log can show, and the rule by which a fit of it is believed.</summary>
/// <param name="Usual">What nearly every multirotor has. It bounds whatever a log leaves open.</param>
/// <param name="Possible">What any multirotor has. A fit outside it has failed, and nothing outside it is written.</param>
/// <param name="Negligible">An error that is too small to matter.</param>
/// <param name="Precision">It is shown if two standard errors are within this share of it, or are negligible.</param>
internal sealed record Quantity(Interval Usual, Interval Possible, double Negligible, double Precision = 0.2)
{
    /// <summary>The truth is taken to be within this many times the uncertainty, which is 2.6 standard errors.</summary>
    public const double Margin = 1.3;

    /// <summary>The models are not truer than this share of a value, however well a log fits them.</summary>
    private const double ModelError = 0.01;

    /// <summary>A fit that leaves more than this share of the usual range open has said nothing.</summary>
    private const double Uninformative = 0.9;

    public bool IsShown(Estimate? estimate) => estimate is { } fit
        && fit.Uncertainty <= Math.Max(Precision * fit.Value, Negligible)
        && Interval.About(fit.Value, Stated(fit)).Within(Possible).Width >= 0;

    /// <param name="estimate">What the log says, if anything.</param>
    /// <param name="kept">The starting vehicle's value.</param>
    /// <param name="keptError">The most by which that is wrong, or null if it is only a built-in vehicle's.</param>
    public Verdict Judge(Estimate? estimate, double kept, double? keptError)
    {
        if (estimate is { } shown && IsShown(shown))
        {
            double value = Math.Clamp(shown.Value, Possible.Low, Possible.High);
            return new(value, Evidence.Shown, Interval.About(shown.Value, Margin * Stated(shown)), Stated(shown));
        }

        Interval? seen = estimate is { } fit ? Interval.About(fit.Value, Margin * Stated(fit)) : null;
        seen = seen?.Within(Possible).Width >= 0 ? seen : null;
        Interval open = seen is { } wide ? Narrowed(wide) : Usual;
        bool informative = seen is not null && (open.Width < Uninformative * Usual.Width || open.Within(Usual) != open);
        bool refuted = seen?.Contains(kept) == false;
        return keptError is { } error && !refuted && (!informative || 2 * error <= open.Width)
            ? new(kept, Evidence.Kept, Interval.About(kept, error))
            : informative || refuted ? new(open.Middle, Evidence.Rough, open)
            : new(Usual.Middle, Evidence.Typical, Usual);
    }

    /// <summary>
    /// The usual range narrows a rough fit. It gives way to a fit that lies near its end or beyond it, which is evidence of an
    /// unusual vehicle, unless that fit is so wide as to say nothing.
    /// </summary>
    private Interval Narrowed(Interval seen)
    {
        if (seen.Width > 2 * Usual.Width && seen.Contains(Usual.Middle))
        {
            return seen.Within(Usual);
        }

        Interval near = Interval.About(seen.Middle, Usual.Width / 3);
        return seen.Within(Possible).Within(
            Usual.Contains(seen.Middle) ? new(Math.Min(Usual.Low, near.Low), Math.Max(Usual.High, near.High)) : Possible);
    }

    private double Stated(Estimate fit) => Math.Max(fit.Uncertainty, Math.Max(ModelError * fit.Value, Negligible / 2));
}
