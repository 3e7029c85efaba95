using Rccm.Calibration.Logs;

namespace Rccm.Calibration.Fitting;

/// <summary>A model's errors over one stretch, for given values of its unknowns: for each channel, one error a frame.</summary>
internal delegate double[][] StretchErrors(double[] values);

/// <summary>The time scales of a fit, in seconds.</summary>
/// <param name="Window">Over which errors are averaged. It is never shorter than the gaps between logged commands.</param>
/// <param name="Memory">How far back the noise model looks.</param>
/// <param name="Block">Over which innovations may still be related.</param>
internal sealed record FitTimes(double Window, double Memory, double Block)
{
    /// <summary>For what follows a command within a fraction of a second.</summary>
    public static FitTimes Quick { get; } = new(Window: 0.04, Memory: 0.6, Block: 1);
}

/// <summary>
/// Fits a model to flights under feedback, by the prediction-error method. A pilot or an autopilot answers every gust, so the
/// commands are correlated with the errors, and plain least squares would fit the feedback as much as the vehicle. No command can
/// answer what is new in an error, so the fit is to those innovations. The <see cref="NoiseModel"/> that gives them is fitted
/// anew for each trial, so that what a flight cannot tell from its noise comes out as uncertain. Each stretch's mean error is set
/// aside, and outliers get Huber's weights.
/// <para>
/// It is done twice, with the errors averaged over short windows and over long ones. The two agree if the model's form is right
/// and the log is fast enough, so their difference is added to the uncertainty.
/// </para>
/// </summary>
internal sealed class PredictionErrorFit
{
    /// <summary>The long windows are this many times as long as the short ones.</summary>
    private const double Coarsening = 2.5;

    /// <summary>In standard deviations. A larger innovation pulls no harder than this one.</summary>
    private const double Outlier = 2;

    private const int FewestBlocks = 3;

    private readonly LeastSquares fine, coarse;

    private PredictionErrorFit(LeastSquares fine, LeastSquares coarse) => (this.fine, this.coarse) = (fine, coarse);

    public Estimate this[int index] => Of(values => values[index]);

    public double[] Values => [.. fine.Values.Select((_, index) => this[index].Value)];

    /// <summary>Null if the flights are too short.</summary>
    /// <param name="unknowns">What is fitted.</param>
    /// <param name="flights">Each has a noise model of its own, so a quiet one counts for more.</param>
    /// <param name="models">For each flight, the errors of each of its stretches.</param>
    /// <param name="times">Its time scales.</param>
    public static PredictionErrorFit? Run(
        Unknown[] unknowns, IReadOnlyList<LoggedFlight> flights, StretchErrors[][] models, FitTimes times)
    {
        int[] Frames(double scale) =>
            [.. flights.Select(each => (int)Math.Round(scale * Math.Max(times.Window, each.CommandGap) / Stretch.FrameSeconds))];

        double[] guesses = [.. unknowns.Select(unknown => Math.Clamp(unknown.Guess, unknown.Least, unknown.Most))];

        // Far from the answer a noise model would explain away the commands themselves, so the first search has none.
        LeastSquares? From(double[] start, double scale) => Solve(unknowns, models, times, Frames(scale), start);
        return Solve(unknowns, models, times with { Memory = 0 }, Frames(1), guesses) is { } first
            && From(first.Values, 1) is { } fine && From(fine.Values, Coarsening) is { } coarse
            ? new(fine, coarse)
            : null;
    }

    /// <summary>Any smooth function of the unknowns.</summary>
    public Estimate Of(Func<double[], double> quantity)
    {
        (Estimate a, Estimate b) = (fine.Of(quantity), coarse.Of(quantity));
        double share = a.Uncertainty > 0 ? Math.Pow(a.Uncertainty / double.Hypot(a.Uncertainty, b.Uncertainty), 2) : 0;
        return new(double.Lerp(a.Value, b.Value, share), double.Hypot(Math.Min(a.Uncertainty, b.Uncertainty), a.Value - b.Value));
    }

    private static LeastSquares? Solve(Unknown[] unknowns, StretchErrors[][] models, FitTimes times, int[] frames, double[] from)
    {
        int Windows(int flight, double seconds) => (int)(seconds / (frames[flight] * Stretch.FrameSeconds));

        // For each stretch of a flight, its channels interleaved.
        double[][] Innovations(int flight, double[] values)
        {
            double[][][] windows =
                [.. models[flight].Select(errors => Array.ConvertAll(errors(values), each => Centred(each, frames[flight])))];
            var noise = new NoiseModel(windows.SelectMany(channels => channels), Windows(flight, times.Memory));
            return [.. windows.Select(channels => Interleaved(Array.ConvertAll(channels, noise.Innovations)))];
        }

        (List<int> blocks, List<double> weights) = ([], []);
        for (int flight = 0; flight < models.Length; flight++)
        {
            double[][] stretches = Innovations(flight, from);
            double[] sizes = [.. stretches.SelectMany(each => each).Select(Math.Abs)];
            double deviation = Math.Max(Scatter.Robust(sizes), 1e-9);
            weights.AddRange(sizes.Select(size => Math.Sqrt(Outlier / Math.Max(size / deviation, Outlier)) / deviation));
            int perBlock = Math.Max(Windows(flight, times.Block), 1) * models[flight][0](from).Length;
            blocks.AddRange(stretches.SelectMany(each => each.Chunk(perBlock)).Select(block => block.Length));
        }

        double[] Weighted(double[] values) =>
        [
            .. models.SelectMany((_, flight) => Innovations(flight, values)).SelectMany(each => each)
                .Zip(weights, (innovation, weight) => weight * innovation),
        ];
        return blocks.Count < FewestBlocks ? null : new LeastSquares(unknowns, Weighted, [.. blocks], from);
    }

    /// <summary>The means over each window of so many frames, less the mean of them all.</summary>
    private static double[] Centred(double[] errors, int frames)
    {
        double[] means = new double[errors.Length / frames];
        for (int i = 0; i < means.Length * frames; i++)
        {
            means[i / frames] += errors[i] / frames;
        }

        double mean = means.Length > 0 ? means.Average() : 0;
        return Array.ConvertAll(means, each => each - mean);
    }

    private static double[] Interleaved(double[][] channels) =>
        [.. Enumerable.Range(0, channels[0].Length).SelectMany(i => channels.Select(channel => channel[i]))];
}
