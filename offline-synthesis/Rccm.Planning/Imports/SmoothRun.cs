using Rccm.Planning.Splines;

namespace Rccm.Planning.Imports;

/// <summary>The smoothest plan that follows a run of samples to within their precision.</summary>
/// <param name="Pieces">From the run's first sample to its last.</param>
/// <param name="WorstSample">Counted from the start of the whole path.</param>
/// <param name="Error">By how many metres that sample is missed.</param>
internal sealed record SmoothRun(TrajectoryPiece[] Pieces, int WorstSample, double Error)
{
    /// <summary>In metres: a fit this good is taken at once, however many digits the file has.</summary>
    private const double GoodFit = 0.003;

    /// <summary>
    /// Of fits that are not good, as those of a noisy log are not, the smoothest within this ratio of the best is taken.
    /// </summary>
    private const double NearlyBest = 1.5;

    /// <summary>In rad/s: smoother than any plan needs to be, and faster than any rate loop follows.</summary>
    private const double LowestBandwidth = 2, HighestBandwidth = 64;

    /// <summary>
    /// At this many radians between two samples the spline passes through them all, and a higher ω adds nothing.
    /// </summary>
    private const double Interpolating = 40;

    /// <summary>Null if the samples are too few, or too unevenly spread.</summary>
    /// <param name="path">The whole path.</param>
    /// <param name="from">The run's first sample, with its velocity, acceleration and jerk as far as they are known.</param>
    /// <param name="to">The same for its last.</param>
    /// <param name="rounding">The last digit of the positions, in metres.</param>
    public static SmoothRun? Fit(Samples path, (int Sample, Vec3[] Motion) from, (int Sample, Vec3[] Motion) to, double rounding)
    {
        Range run = from.Sample..(to.Sample + 1);
        (double[] times, Vec3[] positions) = (path.Times[run], path.Positions[run]);
        if (times.Length + from.Motion.Length + to.Motion.Length < Hermite.Orders)
        {
            return null;
        }

        // An end that was rounded is no truer than the samples beside it, and to pin it would bend the fit.
        Vec3[] Pin(Vec3 position, Vec3[] motion) => rounding > 0 && motion.Length == 0 ? [] : [position, .. motion];
        (Vec3[] first, Vec3[] last) = (Pin(positions[0], from.Motion), Pin(positions[^1], to.Motion));
        double step = (times[^1] - times[0]) / (times.Length - 1), good = Math.Max(GoodFit, rounding);
        List<(SampleFit Fit, SmoothRun Run)> tried = [];
        double omega = Math.Min(LowestBandwidth, 1 / step);
        for (; omega <= HighestBandwidth && !tried.Any(each => each.Run.Error <= good); omega *= Math.Sqrt(2))
        {
            var fit = new SampleFit(times, omega);
            if (omega * step < Interpolating && fit.Fit(positions, first, last) is { } pieces)
            {
                (int sample, double error) = fit.Worst(pieces, positions);
                tried.Add((fit, new SmoothRun(pieces, from.Sample + sample, error)));
            }
        }

        double best = tried.Select(each => each.Run.Error).DefaultIfEmpty().Min();
        (SampleFit? chosen, SmoothRun? found) = tried.FirstOrDefault(each => each.Run.Error <= Math.Max(good, NearlyBest * best));
        if (found is null || path.Headings is null)
        {
            return found;
        }

        // Where the vehicle is known to be at rest, so is its heading.
        Vec3[] headings = [.. path.Headings[run].Select(heading => new Vec3(heading, 0, 0))];
        Vec3[] PinYaw(Vec3 heading, Vec3[] motion) => motion is [{ Length: 0 }, _, _] ? Knot.AtRest(heading) : [heading];
        return chosen.Fit(headings, PinYaw(headings[0], from.Motion), PinYaw(headings[^1], to.Motion)) is { } turns
            ? found with { Pieces = [.. found.Pieces.Zip(turns, WithYaw)] }
            : null;
    }

    /// <summary>
    /// From rest at one sample to rest at the next, along the line between them: a ramp to a steady speed, and a ramp back.
    /// The speed follows 10s³ − 15s⁴ + 6s⁵, so that the jerk has no step, which would widen the tube.
    /// </summary>
    public static SmoothRun Straight(Samples path, int from)
    {
        // In seconds, and seconds for each m/s. These keep a ramp below about 2.5 m/s² if the leg leaves time for it.
        const double ShortestRamp = 2, RampPerSpeed = 0.9, ShortestCruise = 0.1;
        double seconds = path.Gap(from), ramp = Math.Max(ShortestRamp, RampPerSpeed * path.Chord(from) / seconds);
        ramp = seconds - (2 * ramp) > ShortestCruise ? ramp : seconds / 2;

        // The share of the way that is done, as a polynomial in each phase.
        double speed = 1 / (seconds - ramp), half = speed * ramp / 2;
        double[] rise = [.. new[] { 2.5, -3, 1 }.Select((weight, k) => speed * weight / Math.Pow(ramp, k + 3))];
        (double Seconds, double[] Share)[] phases =
        [
            (ramp, [0, 0, 0, 0, .. rise]),
            (seconds - (2 * ramp), [half, speed]),
            (ramp, [1 - half, speed, 0, 0, .. rise.Select(term => -term)]),
        ];

        (Vec3 start, Vec3 end) = (path.Positions[from], path.Positions[from + 1]);
        List<TrajectoryPiece> pieces = [];
        foreach ((double t, double[] share) in phases.Where(phase => phase.Seconds > 0))
        {
            double[] Axis(double a, double b) => [.. share.Select((term, power) => (power == 0 ? a : 0) + ((b - a) * term))];
            double[] yaw = path.Headings is { } headings ? Axis(headings[from], headings[from + 1]) : [];
            pieces.Add(new TrajectoryPiece(t, Axis(start.X, end.X), Axis(start.Y, end.Y), Axis(start.Z, end.Z), yaw));
        }

        return new SmoothRun([.. pieces], from, 0);
    }

    private static TrajectoryPiece WithYaw(TrajectoryPiece piece, TrajectoryPiece turn) =>
        new(piece.Duration, piece.North, piece.East, piece.Down, turn.North);
}
