using Rccm.Control;
using Rccm.Formats;
using Rccm.Records.Autopilots;
using Rccm.Records.Traces;
using Rccm.Reports.Charts;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>
/// The report of an autopilot's own log. It knows no plan or tube, so it shows the flight and passes no verdict.
/// </summary>
internal sealed class AutopilotPage : IFlightListener
{
    private const double Degrees = 180 / Math.PI;

    private readonly History height = new("height"), speed = new("over the ground"), climb = new("climb"), tilt = new("tilt");
    private readonly History throttle = new("throttle"), voltage = new("voltage");
    private readonly History[] flown = Axes("flown", Stroke.Solid), asked = Axes("asked for", Stroke.Dashed);
    private readonly FlownPath path = new();
    private readonly EventList events = new();
    private double? startDown, lowestVoltage;
    private double firstTime, lastTime, greatestHeight, greatestSpeed, greatestTilt;

    public static Page Of(string log)
    {
        var flight = new AutopilotPage();
        LogFacts facts = AutopilotLog.Read(log, flight);
        return flight.startDown is not null || flight.events.Count > 0
            ? flight.ToPage(log, facts)
            : throw new InputException(log, "the log holds no position and no message, so there is nothing to report.");
    }

    public void Motion(double time, Vec3 positionNed, Vec3 velocityNed, bool knowsLevel)
    {
        (firstTime, lastTime) = (startDown is null ? time : firstTime, time);
        double above = (startDown ??= positionNed.Z) - positionNed.Z;
        double level = knowsLevel ? double.Hypot(velocityNed.X, velocityNed.Y) : double.NaN;
        (greatestHeight, greatestSpeed) = (Math.Max(greatestHeight, above), double.MaxNumber(greatestSpeed, level));
        height.Add(time, above);
        speed.Add(time, level);
        climb.Add(time, -velocityNed.Z);
        if (knowsLevel)
        {
            path.Add(new TraceRow { Time = time, Phase = "", PositionNed = positionNed });
        }
    }

    public void Attitude(double time, Quat attitude)
    {
        greatestTilt = Math.Max(greatestTilt, attitude.Tilt * Degrees);
        tilt.Add(time, attitude.Tilt * Degrees);
    }

    public void Rates(double time, Vec3 ratesFrd) => Add(flown, time, ratesFrd);

    public void Force(double time, Vec3 forceFrd)
    {
    }

    public void Demand(double time, Vec3 ratesFrd, double throttle)
    {
        Add(asked, time, ratesFrd);
        this.throttle.Add(time, throttle);
    }

    public void Voltage(double time, double volts)
    {
        lowestVoltage = Math.Min(lowestVoltage ?? volts, volts);
        voltage.Add(time, volts);
    }

    public void Landed(bool landed)
    {
    }

    public void Jump()
    {
    }

    public void Notice(double time, string text) => events.Add(new RunEvent(time, text));

    private static History[] Axes(string label, Stroke stroke) => [new(label, stroke), new(label, stroke), new(label, stroke)];

    private static void Add(History[] axes, double time, Vec3 rates)
    {
        axes[0].Add(time, rates.X);
        axes[1].Add(time, rates.Y);
        axes[2].Add(time, rates.Z);
    }

    private static Chart Over(string title, string unit, params History[] lines) =>
        new(title, "time since boot (s)", unit) { Lines = [.. lines.Select(line => line.ToLine())] };

    private Page ToPage(string log, LogFacts facts) => new Page($"Flight recorded in {log}")
        .Verdict(
            Tone.Doubtful,
            "No guarantee is recorded here",
            [
                $"This log was kept by {facts.Software}. It holds no plan or tube, and its positions are estimates.",
                "'rccm calibrate' fits a vehicle file to it.",
                .. facts.DamagedBytes > 0
                    ? [$"{Words.Count(facts.DamagedBytes, "damaged byte")} were passed over."]
                    : (string[])[],
            ])
        .Figures(
            ("Duration", $"{lastTime - firstTime:0} s"),
            ("Greatest height", $"{greatestHeight:0.0} m"),
            ("Greatest ground speed", $"{greatestSpeed:0.0} m/s"),
            ("Greatest tilt", $"{greatestTilt:0}°"),
            ("Lowest voltage", lowestVoltage is { } volts ? $"{volts:0.0} V" : "not logged"))
        .View(path.Rows, [])
        .Heading("The flight")
        .Charts(
            Over("Height above the start", "m", height),
            Over("Speed", "m/s", speed, climb),
            Over("Tilt", "degrees", tilt),
            Over("Throttle", "of full", throttle),
            Over("Battery", "V", voltage))
        .Heading("The rate loop")
        .Charts(
            Over("Roll rate", "rad/s", flown[0], asked[0]),
            Over("Pitch rate", "rad/s", flown[1], asked[1]),
            Over("Yaw rate", "rad/s", flown[2], asked[2]))
        .Events(events);
}
