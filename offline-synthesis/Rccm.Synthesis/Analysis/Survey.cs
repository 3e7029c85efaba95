using Rccm.Formats.Certificates;
using Rccm.Synthesis.Plants.Symbolic;
using Rccm.Synthesis.Proof.Claims;

namespace Rccm.Synthesis.Analysis;

/// <summary>A grid of samples over the envelope, and a climb from a sample to the nearest peak of some measure.</summary>
internal sealed class Survey
{
    /// <summary>A climb takes steps from the first of these shares of the envelope down to the second.</summary>
    private const double LongestStep = 1.0 / 16, ShortestStep = 1.0 / 512;

    private readonly Subject subject;
    private readonly Variable[] curved;

    /// <param name="subject">What to sample.</param>
    /// <param name="points">
    /// The grid's points along a variable of the metric. Every other variable is taken at its two ends.
    /// </param>
    public Survey(Subject subject, Func<Variable, int> points)
    {
        this.subject = subject;
        Box box = subject.Box;
        curved = [.. box.Axes.Intersect(subject.Plant.MetricVariables)];
        int Count(Variable axis) => curved.Contains(axis) ? points(axis)
            : box[axis].Low < box[axis].High && subject.Plant.EnvelopeVariables.Contains(axis) ? 2
            : 1;
        IEnumerable<double[]> shares = box.Axes.Select(Count).Aggregate<int, IEnumerable<double[]>>([[]], (shorter, count) =>
            shorter.SelectMany(
                start => Enumerable.Range(0, count).Select(i => (double[])[.. start, count == 1 ? 0.5 : i / (count - 1.0)])));
        Grid = [.. shares.Select(share => At(box.PointAt(share)))];
    }

    public IReadOnlyList<Sample> Grid { get; }

    public Sample At(double[] point) => new(subject, point);

    /// <summary>The peaks that are reached from the highest few of some samples.</summary>
    public Sample[] Peaks(IEnumerable<Sample> samples, Func<Sample, double> height, int count) =>
    [
        .. samples.Select(sample => (Sample: sample, Height: height(sample)))
            .OrderByDescending(each => each.Height)
            .DistinctBy(each => (float)each.Height) // Mirror images of one point lead to the same peak.
            .Take(count)
            .Select(each => Climb(each.Sample, each.Height, height)),
    ];

    private Sample Climb(Sample best, double highest, Func<Sample, double> height)
    {
        for (double step = LongestStep; step >= ShortestStep;)
        {
            Sample from = best;
            foreach (Variable variable in curved)
            {
                Bounds range = subject.Box[variable];
                foreach (double signed in (double[])[step, -step])
                {
                    double[] point = [.. best.Point];
                    point[variable.Index] =
                        Math.Clamp(point[variable.Index] + signed * (range.High - range.Low), range.Low, range.High);
                    if (point[variable.Index] != best.Point[variable.Index]
                        && At(point) is var next && height(next) is var now && now > highest)
                    {
                        (best, highest) = (next, now);
                        break;
                    }
                }
            }

            step = best == from ? step / 2 : step;
        }

        return best;
    }
}
