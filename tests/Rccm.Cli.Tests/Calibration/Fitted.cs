using System.Text.Json;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>What <c>rccm calibrate</c> made of some logs.</summary>
internal sealed record Fitted(Vehicle Vehicle, JsonElement Json)
{
    public string[] Shown =>
        [.. Findings.Where(each => each.GetProperty("shown").GetBoolean()).Select(each => Text(each, "key"))];

    public string Warnings => string.Join('\n', Json.GetProperty("warnings").EnumerateArray());

    /// <summary>One a line, as "fault: detail".</summary>
    public string Incidents => string.Join(
        '\n', Json.GetProperty("incidents").EnumerateArray().Select(each => $"{Text(each, "fault")}: {Text(each, "detail")}"));

    public double Seconds => Json.GetProperty("seconds").GetDouble();

    public double Response => Vehicle.RateLoop.Delay + Vehicle.RateLoop.Lag;

    public VehicleNoise Noise => Assert.IsType<VehicleNoise>(Vehicle.Noise);

    private IEnumerable<JsonElement> Findings => Json.GetProperty("findings").EnumerateArray();

    /// <param name="log">The first log.</param>
    /// <param name="vehiclePath">The file to write.</param>
    /// <param name="more">Further logs, and options.</param>
    public static Fitted From(string log, string vehiclePath, params string[] more)
    {
        JsonElement json = Tool.Json(0, ["calibrate", log, .. more, "-o", vehiclePath]);
        return new(VehicleFile.Load(vehiclePath), json);
    }

    /// <summary>The logs are saved under names that do not say what they are.</summary>
    public static Fitted From(Scratch scratch, byte[][] logs, params string[] options)
    {
        string[] paths = [.. logs.Select((_, i) => scratch.PathOf($"flight{i}"))];
        paths.Zip(logs).ToList().ForEach(each => File.WriteAllBytes(each.First, each.Second));
        return From(paths[0], scratch.PathOf("v.toml"), [.. paths[1..], .. options]);
    }

    public static void Near(double expected, double actual, double share) =>
        Assert.InRange(actual, (1 - share) * expected, (1 + share) * expected);

    /// <summary>In m/s², in level flight.</summary>
    public double DragAt(double speed) => (Vehicle.Drag.Rotor + (Vehicle.Drag.Body * speed)) * speed;

    private static string Text(JsonElement parent, string key) => parent.GetProperty(key).GetString()!;
}
