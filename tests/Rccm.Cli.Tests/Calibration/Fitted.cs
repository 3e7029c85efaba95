using System.Text.Json;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>What <c>rccm calibrate</c> made of a log.</summary>
internal sealed record Fitted(Vehicle Vehicle, string[] Shown, string Warnings, double Seconds)
{
    public double Response => Vehicle.RateLoop.Delay + Vehicle.RateLoop.Lag;

    public static Fitted From(string log, string vehiclePath, params string[] more)
    {
        JsonElement json = Tool.Json(0, ["calibrate", log, "-o", vehiclePath, .. more]);
        return new(
            VehicleFile.Load(vehiclePath),
            [
                .. json.GetProperty("findings").EnumerateArray().Where(each => each.GetProperty("shown").GetBoolean())
                    .Select(each => each.GetProperty("key").GetString()!),
            ],
            string.Join('\n', json.GetProperty("warnings").EnumerateArray()),
            json.GetProperty("seconds").GetDouble());
    }

    public static void Near(double expected, double actual, double share) =>
        Assert.InRange(actual, (1 - share) * expected, (1 + share) * expected);

    /// <summary>In m/s², in level flight.</summary>
    public double DragAt(double speed) => (Vehicle.Drag.Rotor + (Vehicle.Drag.Body * speed)) * speed;
}
