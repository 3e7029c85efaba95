namespace Rccm.Planning.Imports;

/// <summary>
/// Decides where a sampled path comes to rest. One spline through samples that are far apart swings wide at a corner and runs on
/// through a pause, where their author meant straight lines. So wherever it leaves the line between two, it stops at both.
/// </summary>
internal sealed class Keyframes(Samples path)
{
    /// <summary>In metres: the most by which a plan may leave the line between two keyframes.</summary>
    public const double MostStray = 0.5;

    /// <summary>In seconds. Samples that are farther apart are keyframes.</summary>
    public const double Sparse = 0.6;

    /// <summary>In seconds. A path that begins or ends with a wider gap is at rest there.</summary>
    private const double VerySparse = 1.5;

    /// <summary>
    /// A plan may leave a line by this share of its length, as an arc through a turn of 67° does, and always by the metres.
    /// </summary>
    private const double StrayShare = 0.15, LeastStray = 0.02;

    /// <summary>In radians, beyond the headings of two keyframes.</summary>
    private const double YawStray = 0.05;

    /// <summary>In m/s. Close samples that move more slowly may be taken to end at rest.</summary>
    private const double Still = 0.1;

    /// <summary>Each stop can call for another beside it. After this many rounds the run stops wherever it can.</summary>
    private const int MostRounds = 6;

    private static readonly Vec3[] Rest = new Vec3[3];

    private readonly HashSet<int> stops = [];

    /// <summary>The last digit of the positions, in metres. Keyframes are typed, and so are exact.</summary>
    public double Precision { get; } = path.Times[^1] / path.Last > Sparse ? 0 : Rounding.Of(path.Positions);

    /// <summary>The runs from each stop to the next. One that cannot be fitted is null.</summary>
    public IEnumerable<SmoothRun?> Runs()
    {
        stops.UnionWith(((int[])[0, path.Last]).Where(end => CanStop(end) && Beside(end).All(gap => path.Gap(gap) > VerySparse)));
        return Between(0, path.Last, 0);
    }

    /// <summary>The gaps that meet at a sample.</summary>
    private IEnumerable<int> Beside(int sample) => ((int[])[sample - 1, sample]).Where(gap => gap >= 0 && gap < path.Last);

    private bool IsSparse(int gap) => path.Gap(gap) > Sparse;

    /// <summary>Not where close samples show motion, as they do on both sides of a drop-out in a recording.</summary>
    private bool CanStop(int sample) =>
        Beside(sample).Any(IsSparse) && Beside(sample).All(gap => IsSparse(gap) || path.Chord(gap) < Still * path.Gap(gap))
        && Motion(sample).All(derivative => derivative.Length == 0);

    private Vec3[] Motion(int sample) =>
        stops.Contains(sample) ? Rest : sample == 0 ? path.FirstMotion : sample == path.Last ? path.LastMotion : [];

    private IEnumerable<SmoothRun?> Between(int from, int to, int round)
    {
        if (to == from + 1 && stops.Contains(from) && stops.Contains(to))
        {
            return [SmoothRun.Straight(path, from)];
        }

        SmoothRun? run = SmoothRun.Fit(path, (from, Motion(from)), (to, Motion(to)), Precision);
        int[] wanted = [.. Strays(run, from, to).SelectMany(gap => (int[])[gap, gap + 1]).Distinct().Where(IsNewStop)];
        if (wanted.Length == 0)
        {
            return [run];
        }

        stops.UnionWith(round < MostRounds ? wanted : [.. Enumerable.Range(from, to - from + 1).Where(IsNewStop)]);
        int[] ends = [from, .. Enumerable.Range(from + 1, to - from - 1).Where(stops.Contains), to];
        return ends.Zip(ends.Skip(1)).SelectMany(pair => Between(pair.First, pair.Second, round + 1));
    }

    private bool IsNewStop(int sample) => !stops.Contains(sample) && CanStop(sample);

    /// <summary>The wide gaps in which a run leaves its line: all of them, if it does not even meet its samples.</summary>
    private IEnumerable<int> Strays(SmoothRun? run, int from, int to)
    {
        Trajectory? plan = run is { Error: <= LeastStray } ? new Trajectory(run.Pieces) : null;
        return Enumerable.Range(from, to - from).Where(IsSparse).Where(gap => plan is null
            || (path.Stray(gap, plan, path.Times[from]) is var (metres, radians)
                && (metres > Math.Clamp(StrayShare * path.Chord(gap), LeastStray, MostStray) || radians > YawStray)));
    }
}
