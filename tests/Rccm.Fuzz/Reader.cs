using System.Text;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Logs;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Telemetry;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Fuzz.Logs;
using Rccm.Mavlink;
using Rccm.Planning.Imports;
using Rccm.Planning.Maps;
using Rccm.Planning.Scenes;
using Rccm.Records.Logs;
using Rccm.Records.Traces;
using Rccm.Sim.Winds;
using Rccm.Synthesis.Design;
using Rccm.Trials;
using Rccm.Trials.Goals;

namespace Rccm.Fuzz;

/// <summary>
/// One parser of outside input, with a valid sample. The fuzzer and the seeded property tests both start from these.
/// </summary>
internal sealed record Reader(Func<byte[]> Sample, Action<byte[]> Read)
{
    private const string Source = "input";

    private const string Polynomials =
        "duration,x^0,x^1,x^2,y^0,z^0,yaw^0,yaw^1\n2,0,0,0.25,1,1.5,0,0.1\n1.5,1,1,0.25,1,1.5,0.2,0.1\n";

    /// <summary>As a spreadsheet saves it.</summary>
    private const string WithLoop = "duration;x^0;y^0;z^0;tube;certificate_flat;loop_feedback_1;loop_feedback_2;loop_feedback_3;"
        + "loop_reflex;loop_wind_observer_1;loop_wind_observer_2;loop_offset_observer_1;loop_offset_observer_2;loop_smoothing;"
        + "loop_thrust_lead\r\n2;0;0;1,5;0,5;1;220;126;27;112;16;32;9,5;21,5;40;1,25\r\n";

    private const string Trace = "t,px,py,pz,px_ref,py_ref,pz_ref,tube,phase,certified\n0.004,0.1,0,-1,0,0,-1,0.28,track,1\n";

    private const string GroundControlPlan = """
        {"fileType": "Plan", "version": 1,
         "geoFence": {"version": 2, "rccmCeiling": 30,
           "circles": [{"inclusion": false, "circle": {"center": [52.1004, 5.1008], "radius": 5}}],
           "polygons": [{"inclusion": true, "polygon": [[52.099, 5.099], [52.102, 5.099], [52.102, 5.102], [52.099, 5.102]]}]},
         "mission": {"version": 2, "hoverSpeed": 4, "plannedHomePosition": [52.1, 5.1, 12], "items": [
           {"type": "SimpleItem", "command": 22, "frame": 3, "autoContinue": true, "params": [0, 0, 0, null, 52.1, 5.1, 8]},
           {"type": "SimpleItem", "command": 178, "frame": 2, "autoContinue": true, "params": [1, 3, -1, 0, 0, 0, 0]},
           {"type": "SimpleItem", "command": 16, "frame": 3, "autoContinue": true, "params": [2, 0, 0, 90, 52.1003, 5.1002, 9]},
           {"type": "SimpleItem", "command": 20, "frame": 2, "autoContinue": true, "params": [0, 0, 0, 0, 0, 0, 0]}]}}
        """;

    private const string Waypoints =
        "QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t52.1\t5.1\t12\t1\n1\t0\t3\t22\t0\t0\t0\t0\t0\t0\t8\t1\n" +
        "2\t0\t0\t16\t1\t0\t0\t0\t52.1003\t5.1002\t20\t1\n3\t0\t3\t21\t0\t0\t0\t0\t52.1\t5.1004\t0\t1\n";

    /// <summary>With a certificate whose loop is not fitted, since that would take far longer than the reading.</summary>
    private static readonly Lazy<PlanLoader> Plans = new(() => new(OnboardCertificates.Load("soft"), BuiltInVehicles.Default));

    private static readonly Lazy<Scenario> Hover = new(() =>
        new(
            Plans.Value.Parse("duration,x^0,y^0,z^0\n0.1,0,0,1\n", Source).Plan,
            CertificateFile.Load("flight"),
            BuiltInVehicles.Default));

    private static readonly Lazy<string> RunJson = new(() => InFolder(folder =>
    {
        RunFolder.Save(folder, Trial.Fly(Hover.Value, keepTrace: false));
        return File.ReadAllText(Path.Combine(folder, RunFolder.RunName));
    }));

    public static IReadOnlyDictionary<string, Reader> All { get; } = new Dictionary<string, Reader>
    {
        ["certificate"] = Text(() => CertificateFile.BuiltIns.Read("flat", JsonText.SizeLimit), LoadOnboard),
        ["design"] = Text(() => DesignFile.BuiltIns.Read("flight", JsonText.SizeLimit), text => DesignFile.Parse(text, Source)),
        ["vehicle"] = Text(() => VehicleFile.Serialize(BuiltInVehicles.Default), text => VehicleFile.Parse(text, Source)),
        ["measured-vehicle"] = Text(() => VehicleFile.Serialize(NoiseSamples.Measured), text => VehicleFile.Parse(text, Source)),
        ["scene"] = Text(() => SceneFile.Starter, text => Plans.Value.ParseScene(text, "a.toml")),
        ["qgroundcontrol"] = Text(() => GroundControlPlan, text => Plans.Value.ParseScene(text, "a.plan")),
        ["waypoints"] = Text(() => Waypoints, text => Plans.Value.ParseScene(text, "a.waypoints")),
        ["plan"] = Text(() => Polynomials, text => Plans.Value.Parse(text, "a.csv")),
        ["plan-with-loop"] = Text(() => WithLoop, JudgeInItsLoop),
        ["samples"] = Text(Samples, text => Plans.Value.Parse(text, "a.csv")),
        ["kml"] = Text(() => PathSamples.Kml, text => Plans.Value.ParseScene(text, "a.kml")),
        ["mission-items"] = Text(() => PathSamples.Mission, text => Plans.Value.ParseScene(text, "a.txt")),
        ["keyframes"] = Text(() => PathSamples.Keyframes, text => Plans.Value.Parse(text, "a.csv")),
        ["tum"] = Text(PathSamples.Tum, text => Plans.Value.Parse(text, "a.txt")),
        ["waypoint-table"] = Text(() => PathSamples.Waypoints, PathSamples.ReadWaypoints),
        ["wind"] = Text(() => "t,wx,wy,wz\n0,1,0,0\n2.5,-0.5,1,0.25\n", text => RecordedWind.Parse(text, Source)),
        ["goals"] = Text(() => "t,x,y,z\n0,1,0,2\n2.5,-0.5,1,3\n", text => GoalScript.Parse(text, Source, default, _ => { })),
        ["trace"] = Text(() => Trace, text => LoadRun(RunJson.Value, text)),
        ["run"] = Text(() => RunJson.Value, text => LoadRun(text, Trace)),
        ["controller-log"] =
            new(ControllerLog, bytes => _ = ControllerLogFile.Read(new MemoryStream(bytes), Source, out _).Count()),
        ["signing-key"] = Text(() => new string('a', 64) + "\n", text => SigningKeyFile.Parse(text, Source)),
        ["tlog"] = new(Telemetry, bytes => TelemetryLogFile.Parse(bytes, Source, (_, _) => { })) { IsText = false },
        ["ulog"] = new(LogSamples.ULog, LogSamples.ReadLog) { IsText = false },
        ["dataflash"] = new(LogSamples.DataFlash, LogSamples.ReadLog) { IsText = false },
        ["motion-capture"] = Text(LogSamples.MotionCapture, LogSamples.ReadTruth),
        ["rtklib"] = Text(LogSamples.Rtklib, LogSamples.ReadTruth),
        ["mavlink"] = new(Telemetry, Receive) { IsText = false },
    }.Concat(MapSamples.All.Select(each => KeyValuePair.Create(each.Name, Map(each)))).ToDictionary();

    public bool IsText { get; private init; } = true;

    /// <summary>Whether the input was read. A refusal is an answer; any other exception is a fault, and escapes.</summary>
    public bool Accepts(byte[] input)
    {
        try
        {
            Read(input);
            return true;
        }
        catch (Exception error) when (error is InputException or RefusalException)
        {
            return false;
        }
    }

    private static Reader Text(Func<string> sample, Action<string> read) =>
        new(() => Encoding.UTF8.GetBytes(sample()), bytes => read(TextFile.Decode(bytes, Source)));

    /// <summary>As far as a question about what was read, so that no damage leaves a shape that cannot be measured.</summary>
    private static Reader Map(MapSample sample) => new(() => sample.Bytes, bytes =>
    {
        Scene scene = MapFile.Recognize(bytes, sample.Name)?.ToScene(null, default, new EarthOrigin(52.1, 5.1))
            ?? throw new InputException(sample.Name, "this is no map.");
        if (scene.Solids.Concat(scene.Limits).Any(each => !double.IsFinite(each.Distance(Vec3.Zero, out _))))
        {
            throw new ArithmeticException("A distance is not finite.");
        }
    })
    { IsText = sample.IsText };

    /// <summary>Without its digest, so that damaged content gets as far as the controller.</summary>
    private static void LoadOnboard(string text)
    {
        OnboardCertificate onboard = OnboardCertificates.From(CertificateFile.Parse(text, Source) with { StatedDigest = null });
        var level = new StateEstimate { Attitude = new Quat(1, 0, 0, 0) };
        new QuadrotorController(onboard, new ControllerSettings())
            .Step(level, ReferencePoint.Hold(new Vec3(0.1, 0, 0), 0), 0.004);
    }

    /// <summary>As far as an estimate of the loop's gains, so that no accepted constant can break the analysis.</summary>
    private static void JudgeInItsLoop(string text)
    {
        Trajectory plan = PlanFile.Parse(text, Source);
        double g = OnboardCertificates.Fallback.Gravity;
        var set = new VehicleSet(BuiltInVehicles.Default.ToProfile().Settings(g, FlightConditions.Usual, new(0, 0, 0)), g);
        _ = plan.Terms.Loop is { } loop ? new RobustAnalysis(set, null, g).Estimate(loop) : null;
    }

    private static void Receive(byte[] bytes)
    {
        const int Chunk = 97;
        FlightLoop loop = Hover.Value.CreateLoop(Hover.Value.FlightSettings());
        for (int at = 0; at < bytes.Length; at += Chunk)
        {
            loop.Receive(bytes, at, Math.Min(Chunk, bytes.Length - at), at * 40L);
            loop.Tick(at * 40L);
        }
    }

    private static string Samples() =>
        "t,p_x,p_y,p_z\n" + string.Concat(Enumerable.Range(0, 12).Select(i => $"{i * 0.25},{i * i * 0.015625},0,1.5\n"));

    private static void LoadRun(string record, string trace) => InFolder(folder =>
    {
        File.WriteAllText(Path.Combine(folder, RunFolder.RunName), record);
        File.WriteAllText(Path.Combine(folder, RunFolder.TraceName), trace);
        return $"{RunFolder.LoadRun(folder).Trace.Count()}";
    });

    private static string InFolder(Func<string, string> work)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("rccm-reader-");
        try
        {
            return work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static byte[] ControllerLog()
    {
        using var bytes = new MemoryStream();
        var writer = new ControllerLogWriter(
            bytes, ControllerLogHeading.Of(Plans.Value.Certificate!, "soft", "quad", "plan.csv"));
        writer.Write(
            new FlightStatus { Time = 1, Phase = FlightPhase.Track, Commanding = true, Notice = FixedText.Of("hello") }, 0, 0);
        writer.Flush();
        return bytes.ToArray();
    }

    /// <summary>The first frame of each kind in a simulated flight.</summary>
    private static byte[] Telemetry()
    {
        using MemoryStream flight = new(), sample = new();
        Trial.Fly(Hover.Value, keepTrace: false, flight);
        HashSet<int> seen = [];
        TelemetryLogFile.Parse(flight.ToArray(), Source, (time, frame) =>
        {
            if (seen.Add(frame.MessageId))
            {
                TelemetryLog.Append(sample, time, frame);
            }
        });
        return sample.ToArray();
    }
}
