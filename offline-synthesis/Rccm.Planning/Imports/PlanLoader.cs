using System.Text.RegularExpressions;
using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Maps;
using Rccm.Planning.Maps.Readers;
using Rccm.Planning.Missions;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Imports;

/// <summary>
/// Makes a plan of any file that we read: polynomials as they are, samples by fitting, scenes and missions by planning.
/// </summary>
/// <param name="Certificate">The one that the user has named, if any.</param>
/// <param name="Vehicle">What is to fly it.</param>
internal sealed partial record PlanLoader(OnboardCertificate? Certificate, Vehicle Vehicle)
{
    private enum Kind
    {
        Table,
        Scene,
        QGroundControl,
        Waypoints,
        Kml,
    }

    /// <summary>Of a table that states none. A scene names its own.</summary>
    public WorldFrame? Frame { get; init; }

    /// <summary>A scene, a map or a mission whose obstacles, bounds and geofence the plan must keep clear of.</summary>
    public string? ScenePath { get; init; }

    /// <summary>What the user states, which replaces what the files do.</summary>
    public StatedConditions? Conditions { get; init; }

    public MissionOptions Missions { get; init; } = new();

    /// <summary>Where the user says that the ground is lower than 0, or than a mission's home.</summary>
    public double? GroundHeight { get; init; }

    /// <inheritdoc cref="Scene.IsGuided"/>
    public bool IsGuided { get; init; }

    /// <summary>Whether a plan that already has a loop is given a new one.</summary>
    public bool Refits { get; init; }

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Is told the share of the planning that is done, and what is being done.</summary>
    public Action<double, string>? Report { get; init; }

    public LoadedPlan Load(string path, CancellationToken cancel = default) => Load(path, null, cancel);

    /// <summary>With a content, the path only names where that came from.</summary>
    public LoadedPlan Load(string path, string? content, CancellationToken cancel)
    {
        LoadedPlan loaded = Parse(content ?? TextFile.Read(path), path, cancel);
        MapWarnings.Of(loaded.Plan, loaded.Problem).ToList().ForEach(Warn);
        return loaded;
    }

    public LoadedPlan Parse(string text, string source, CancellationToken cancel = default)
    {
        if (KindOf(text, source) == Kind.Table)
        {
            return FromTable(PathTable.Parse(text, source), cancel);
        }

        Scene scene = ParseScene(text, source);
        return Planned(
            ScenePath is null || ScenePath == source ? scene : scene.Among(LoadScene(scene.Origin, scene.Frame)), Frame, cancel);
    }

    /// <summary>What a plan that came from elsewhere is judged by. Its own conditions count unless others are given.</summary>
    public PlanningProblem ProblemFor(Trajectory plan, WorldFrame frame = default)
    {
        Scene scene = LoadScene(plan.Origin, frame);
        PlanningProblem problem =
            ProblemOf(scene with { Conditions = scene.Conditions.Over(StatedConditions.Of(plan.Terms.Conditions)) });
        var choice = new LoopChoice(Certificate, Vehicle.ToProfile(), problem.Conditions);
        return problem.With(Refits ? choice.Afresh(plan) : choice.For(plan)).For(plan);
    }

    /// <summary>Reads a scene or a mission, and plans nothing.</summary>
    public Scene ParseScene(string text, string source, EarthOrigin? origin = null) => KindOf(text, source) switch
    {
        _ when text.Length > 4 * TextFile.SettingsSizeLimit =>
            throw new InputException(
                source, $"the file is larger than the limit of {TextFile.SettingsSizeLimit >> 18} MB for its kind."),
        Kind.QGroundControl => SceneOf(QGroundControlFile.Parse(text, source, Warn)),
        Kind.Waypoints when FenceFile.HasOnlyItems(text) =>
            throw new InputException(source, "this is a geofence, and holds no path: give it as --scene."),
        Kind.Waypoints => SceneOf(WaypointsFile.Parse(text, source, Warn)),
        Kind.Kml => SceneOf(KmlFile.Parse(text, source, Warn)),
        _ => SceneFile.Parse(text, source, origin),
    };

    /// <summary>By the ending of its name, and by its content if that says nothing.</summary>
    private static Kind KindOf(string text, string source) => Path.GetExtension(source).ToLowerInvariant() switch
    {
        ".csv" => Kind.Table,
        ".toml" => Kind.Scene,
        ".plan" => Kind.QGroundControl,
        ".waypoints" => Kind.Waypoints,
        ".kml" => Kind.Kml,
        _ when ForeignFile.Refusal(text, source) is { } foreign => throw foreign,
        _ when text.AsSpan().TrimStart() is ['{', ..] => Kind.QGroundControl,
        _ when text.AsSpan().TrimStart() is ['<', ..] && text.Contains(KmlFile.Signature) => Kind.Kml,
        _ when WaypointsFile.IsMarked(text) => Kind.Waypoints,
        _ => SceneKey().IsMatch(text) ? Kind.Scene : Kind.Table,
    };

    [GeneratedRegex(@"^[ \t]*(\[|(start|goal|bounds)[ \t]*=)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex SceneKey();

    private LoadedPlan FromTable(CsvTable table, CancellationToken cancel)
    {
        PathTable? path = PathTable.HoldsPolynomials(table) ? null : new PathTable(table);
        WorldFrame? stated = FrameColumn.Read(table, Frame, path?.NamedFrame);
        WorldFrame frame = stated ?? WorldFrame.Nwu;
        void Settle(Scene beside)
        {
            if (stated is null)
            {
                FrameQuestion.Settle(table.Source, beside, path is null ? other => PlanFile.Read(table, other) : null);
            }

            table.WarnOfUnused(Warn);
        }

        if (path is not null && TimeColumn.Find(path) is null)
        {
            (Scene route, Scene beside) = (WaypointTable.Read(path, frame, Warn), LoadScene(null, frame));
            Settle(beside);
            return Planned(
                route.Among(beside) with { Frame = ScenePath is null ? frame : beside.Frame }, Frame ?? frame, cancel);
        }

        (Trajectory plan, FitQuality? fit) = path is null
            ? (PlanFile.Read(table, frame), (FitQuality?)null)
            : SampledFile.Read(path, TimeColumn.Find(path)!.Value, frame, Warn);
        var loaded = new LoadedPlan(plan, ProblemFor(plan, frame), WasPlanned: false, Frame ?? frame, fit);
        Settle(loaded.Problem.Scene);
        YawColumn.WarnOfSpin(plan, table.Source, Warn);
        return loaded;
    }

    private Scene SceneOf(Mission mission)
    {
        PlanLoader quiet = this with { Warn = _ => { } };
        double? Floor() =>
            mission.Source != ScenePath && quiet.LoadScene(mission.Map?.Origin, default) is { HasFloor: true } scene
                ? -scene.Bounds.Max.Z
                : null;
        return MissionScene.From(mission, Missions, () => GroundHeight ?? Floor(), Warn);
    }

    private LoadedPlan Planned(Scene scene, WorldFrame? frame, CancellationToken cancel)
    {
        (Trajectory plan, PlanningProblem problem) = SceneLoops.Plan(ProblemOf(scene), Certificate, Report, cancel);
        return new LoadedPlan(plan, problem.For(plan), WasPlanned: true, frame ?? WorldFrame.Nwu);
    }

    private PlanningProblem ProblemOf(Scene scene) => new(
        Certificate ?? OnboardCertificates.Default, Vehicle, scene with { GroundHeight = GroundHeight ?? 0, IsGuided = IsGuided },
        Conditions);

    /// <summary>What is at <see cref="ScenePath"/>, for a plan with this origin and frame.</summary>
    public Scene LoadScene(EarthOrigin? origin, WorldFrame frame)
    {
        // About a centimetre.
        const double SameDeg = 1e-7;
        if (ScenePath is null)
        {
            return Scene.Empty;
        }

        // A mission is here for its geofence, which is the same for all its flights.
        PlanLoader beside = this with { Missions = Missions with { Flight = 1 } };
        byte[] bytes = MapFile.ReadBytes(ScenePath);
        Scene scene = MapFile.Recognize(bytes, ScenePath)?.ToScene(Frame, frame, origin)
            ?? beside.ParseScene(TextFile.Decode(bytes, ScenePath), ScenePath, origin);

        // What a failed export leaves must not pass for open space.
        if (scene is { Solids: [], Limits: [], Waypoints: [], VehicleRadius: null, Conditions: (null, null, null, null) }
            and { Vertical: (null, null) })
        {
            throw new InputException(ScenePath, "the scene is empty, so there is nothing to keep clear of.");
        }

        return (origin, scene.Origin) is ({ } a, { } b)
            && Math.Abs(a.LatitudeDeg - b.LatitudeDeg) + Math.Abs(a.LongitudeDeg - b.LongitudeDeg) > SameDeg
            ? throw new InputException(
                scene.Source, "its home is not the plan's origin, so the plan was not made for this place.")
            : scene;
    }
}
