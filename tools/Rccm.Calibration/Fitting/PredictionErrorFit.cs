using Rccm.Calibration.Logs;

namespace Rccm.Calibration.Fitting;

/// <summary>A model's errors over one stretch, for given values of its unknowns: for each channel, one error a frame.</summary>
internal delegate double[][] StretchErrors(double[] values);

/// <summary>
/// Fits a model to flights under feedback, by the prediction-error method. A pilot or an autopilot answers every gust, so the
/// commands are correlated with the errors, and plain least squares would fit the feedback as much as the vehicle. No command can
/// answer what is new in an error, so the fit is to those innovations, and it alternates with a fit of the
/// <see cref="NoiseModel"/> that gives them. Each stretch's mean error is set aside, and outliers get Huber's weights.
/// <para>
/// It is done twice, with the errors averaged over short windows and over long ones. The two agree if the model's form is right
/// and the log is fast enough, so their difference is added to the uncertainty.
/// </para>
/// </summary>
internal sealed class PredictionErrorFit
{
    private const double Frame = Stretch.FrameSteps * Stretch.Step;

    /// <summary>The long windows are this many times as long as the short ones.</summary>
    private const double Coarsening = 2.5;

    /// <summary>In seconds: how far back the noise model looks, and over how long innovations may still be related.</summary>
    private const double Memory = 0.25, BlockSeconds = 1;

    /// <summary>In standard deviations. A larger innovation pulls no harder than this one.</summary>
    private const double Outlier = 2;

    private const int Rounds = 2, FewestBlocks = 3;

    private readonly LeastSquares fine, coarse;

    private PredictionErrorFit(LeastSquares fine, LeastSquares coarse) => (this.fine, this.coarse) = (fine, coarse);

    public Estimate this[int index] => Of(values => values[index]);

    public double[] Values => [.. fine.Values.Select((_, index) => this[index].Value)];

    /// <summary>Null if the flights are too short.</summary>
    /// <param name="unknowns">What is fitted.</param>
    /// <param name="flights">Each has a noise model of its own, so a quiet one counts for more.</param>
    /// <param name="models">For each flight, the errors of each of its stretches.</param>
    /// <param name="window">The short windows' seconds. They are never shorter than the gaps between logged commands.</param>
    public static PredictionErrorFit? Run(
        Unknown[] unknowns, IReadOnlyList<LoggedFlight> flights, StretchErrors[][] models, double window)
    {
        int[] Frames(double scale) =>
            [.. flights.Select(flight => (int)Math.Round(scale * Math.Max(window, flight.CommandGap) / Frame))];

        double[] guesses = [.. unknowns.Select(unknown => Math.Clamp(unknown.Guess, unknown.Least, unknown.Most))];
        LeastSquares? Refine(LeastSquares? from, int[] frames) => Enumerable.Range(0, Rounds)
            .Aggregate(from, (last, _) => last is null ? null : Solve(unknowns, models, frames, last.Values, whiten: true));
        LeastSquares? fine = Refine(Solve(unknowns, models, Frames(1), guesses, whiten: false), Frames(1));
        return Refine(fine, Frames(Coarsening)) is { } coarse ? new(fine!, coarse) : null;
    }

    /// <summary>Any smooth function of the unknowns.</summary>
    public Estimate Of(Func<double[], double> quantity)
    {
        (Estimate a, Estimate b) = (fine.Of(quantity), coarse.Of(quantity));
        double share = a.Uncertainty > 0 ? Math.Pow(a.Uncertainty / double.Hypot(a.Uncertainty, b.Uncertainty), 2) : 0;
        return new(double.Lerp(a.Value, b.Value, share), double.Hypot(Math.Min(a.Uncertainty, b.Uncertainty), a.Value - b.Value));
    }

    private static LeastSquares? Solve(Unknown[] unknowns, StretchErrors[][] models, int[] frames, double[] from, bool whiten)
    {
        double[][][] Windows(int flight, double[] values) =>
            [.. models[flight].Select(errors => errors(values).Select(channel => Centred(channel, frames[flight])).ToArray())];

        var noises = new NoiseModel[models.Length];
        List<int> blocks = [];
        for (int flight = 0; flight < models.Length; flight++)
        {
            double[][][] stretches = Windows(flight, from);
            int order = whiten ? Math.Max((int)(Memory / (frames[flight] * Frame)), 2) : 0;
            noises[flight] = new NoiseModel([.. stretches.SelectMany(channels => channels)], order);
            int perBlock = Math.Max((int)(BlockSeconds / (frames[flight] * Frame)), 1);
            blocks.AddRange(stretches.SelectMany(
                channels => channels[0].Skip(order).Chunk(perBlock).Select(block => block.Length * channels.Length)));
        }

        double[] Innovations(double[] values) =>
        [
            .. noises.SelectMany((noise, flight) => Windows(flight, values)
                .SelectMany(channels => Interleaved([.. channels.Select(noise.Innovations)]))),
        ];
        double[] weights = [.. Innovations(from).Select(each => Math.Sqrt(Outlier / Math.Max(Math.Abs(each), Outlier)))];
        return blocks.Count < FewestBlocks
            ? null
            : new LeastSquares(unknowns, values => [.. Innovations(values).Zip(weights, (a, b) => a * b)], [.. blocks], from);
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

    private static IEnumerable<double> Interleaved(double[][] channels) =>
        Enumerable.Range(0, channels.Length * channels[0].Length).Select(i => channels[i % channels.Length][i / channels.Length]);
}
