using System.CommandLine;
using Rccm.Companion.Links;
using Rccm.Companion.Peripherals;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;

namespace Rccm.Companion.Hosting;

/// <summary>The command line of <c>rccm-flight</c>.</summary>
internal sealed class FlightOptions
{
    private static readonly FlightSettings Defaults = new();

    public FlightOptions()
    {
        Connect = Text("--connect", "url", $"The autopilot: {LinkAddress.Forms}.");
        Plan = Text("--plan", "file", "The plan to fly.");
        Certificate = Text("--cert", "name|file", $"A certificate file, or a built-in. By default the plan's own, or else "
            + $"{CertificateFile.DefaultName} or {CertificateFile.FallbackName}, in a loop that is fitted to the vehicle.");
        Vehicle = Text("--vehicle", "name|file", "A vehicle file, or a built-in.", VehicleFile.DefaultName);
        Frame = Add(new Option<WorldFrame>("--frame") { Description = "The plan's axes.", HelpName = "nwu|ned|enu" });

        Check = Flag("--check", "Run preflight and stop. Sends no setpoint.");
        CheckFiles = Flag("--check-files", "Check the certificate, vehicle, plan and key, with no autopilot.");
        Disarmed = Flag("--disarmed", "Print disarmed, armed or unknown, and exit 0 only for disarmed.");
        Bench = Flag("--bench", "Time the law and a whole tick, and say whether this computer can hold 250 Hz.");
        PrintWatchdog = Flag("--print-watchdog", "Print the Lua script that stops an ArduCopter if this computer dies.");

        Arm = Flag("--arm", "Arm and take off once preflight passes. Otherwise wait for the pilot's mode switch.");
        SetParameters = Flag("--set-parameters", "Correct the autopilot's parameters instead of refusing, and save the old.");
        RestoreParameters = Text("--restore-parameters", "file", "Put back the values that --set-parameters saved there.");
        FlyUncertified = Flag("--fly-uncertified", "Fly even if the certificate is not proved or the plan does not close.");
        JoinArmed = Flag("--join-armed", "Accept a vehicle that is already armed. Never use it in a service that restarts.");
        StayUp = Flag("--stay-up", "End in the autopilot's hold mode instead of landing.");
        FromVehicle = Flag("--from-vehicle", "Measure the plan from where the vehicle stands, not from its estimator's origin.");

        DisturbanceBound = Number(
            "--disturbance-bound", "m/s2", "For which the tube is claimed; by default the plan's.", null, 0.01, 20);
        WindSpeed = Number("--wind-speed", "m/s", StatedConditions.WindHelp, null, 0, StatedConditions.FastestWind);
        GustSpeed = Number("--gust-speed", "m/s", StatedConditions.GustHelp, null, 0, StatedConditions.FastestWind);
        PositionError = Number(
            "--position-error", "metres", StatedConditions.PositionErrorHelp, null, 0, StatedConditions.LargestPositionError);
        Hold = Number("--hold", "seconds", "To hover at the end of the plan.", Defaults.HoldTime, 0, 86_400);
        MaxEntry = Number("--max-entry", "metres", "The farthest that the plan may start.", Defaults.MaxEntryDistance, 0, 10_000);
        Timeout = Number(
            "--timeout", "seconds", "To wait for preflight to pass; 0 for ever.", Defaults.PreflightTimeout, 0, 86_400);
        Rate = Number("--rate", "Hz", "Of the control loop.", 1 / Defaults.Period, 50, 1000);
        System = Whole("--system", "The MAVLink system to obey.", Defaults.TargetSystem, 1, 255);
        Component = Whole("--component", "The MAVLink component to obey.", Defaults.TargetComponent, 1, 255);
        OwnComponent = Whole("--own-component", "The MAVLink component to speak as.", Defaults.OwnComponent, 1, 255);
        Guided = Flag("--guided", "Take new plans in flight from 'rccm guide'. The plan must be made with --guided too.");
        GuideSystem = Whole("--guide-system", "The guide's MAVLink system; 0 for the vehicle's.", 0, 0, 255);
        GuideComponent = Whole("--guide-component", "The guide's MAVLink component.", ChosenGuide.UsualComponent, 1, 255);
        SigningKey = Text("--signing-key", "file", "Sign every frame with this key, and accept only frames signed with it.");

        LogFolder = Text("--log-dir", "folder", "Where the logs go.", "logs");
        NoLog = Flag("--no-log", "Write no logs.");
        LogLimit = Number("--log-limit", "MB", "Past this the oldest flights' logs are removed; 0 for never.", 2000, 0, 1e9);
        Priority = Whole("--priority", "Real-time priority of the control thread; 0 for none.", 0, 0, 99);
        LockMemory = Flag("--lock-memory", "Keep the process from being paged out.");
        StatusSocket = Text("--status-socket", "file", "A Unix socket on which a running service answers --disarmed.");
        BareLoop = Flag("--bare-loop", "Also time a loop that does nothing, to compare with.");
        Peripherals = new PeripheralOptions(this);
        Json = Flag("--json", "Print the result as one JSON object.");
    }

    public RootCommand Command { get; } = new(
        "Fly a plan on PX4 or ArduPilot, and report at every tick whether its tube is certified.");

    public Option<string> Connect { get; }
    public Option<string> Plan { get; }
    public Option<string> Certificate { get; }
    public Option<string> Vehicle { get; }
    public Option<WorldFrame> Frame { get; }
    public Option<bool> Check { get; }
    public Option<bool> CheckFiles { get; }
    public Option<bool> Disarmed { get; }
    public Option<bool> Bench { get; }
    public Option<bool> PrintWatchdog { get; }
    public Option<string> SigningKey { get; }
    public Option<string> LogFolder { get; }
    public Option<bool> NoLog { get; }
    public Option<double> LogLimit { get; }
    public Option<string> RestoreParameters { get; }
    public Option<double> Priority { get; }
    public Option<bool> LockMemory { get; }
    public Option<string> StatusSocket { get; }
    public Option<bool> BareLoop { get; }
    public Option<bool> Json { get; }
    public PeripheralOptions Peripherals { get; }

    private Option<bool> Arm { get; }
    private Option<bool> SetParameters { get; }
    private Option<bool> FlyUncertified { get; }
    private Option<bool> JoinArmed { get; }
    private Option<bool> StayUp { get; }
    private Option<bool> FromVehicle { get; }
    private Option<double> DisturbanceBound { get; }
    private Option<double> WindSpeed { get; }
    private Option<double> GustSpeed { get; }
    private Option<double> PositionError { get; }
    private Option<double> Hold { get; }
    private Option<double> MaxEntry { get; }
    private Option<double> Timeout { get; }
    private Option<double> Rate { get; }
    private Option<double> System { get; }
    private Option<double> Component { get; }
    private Option<double> OwnComponent { get; }
    private Option<bool> Guided { get; }
    private Option<double> GuideSystem { get; }
    private Option<double> GuideComponent { get; }

    public FlightSettings SettingsFrom(ParseResult given) => new()
    {
        Period = 1 / given.GetValue(Rate),
        TargetSystem = (byte)given.GetValue(System),
        TargetComponent = (byte)given.GetValue(Component),
        OwnComponent = (byte)given.GetValue(OwnComponent),
        Guide = !given.GetValue(Guided) ? null : new(
            (byte)given.GetValue(given.GetValue(GuideSystem) > 0 ? GuideSystem : System), (byte)given.GetValue(GuideComponent)),
        Arm = given.GetValue(Arm),
        SetParameters = given.GetValue(SetParameters),
        CheckOnly = given.GetValue(Check),
        FlyUncertified = given.GetValue(FlyUncertified),
        JoinArmed = given.GetValue(JoinArmed),
        PreflightTimeout = given.GetValue(Timeout),
        HoldTime = given.GetValue(Hold),
        Land = !given.GetValue(StayUp),
        MaxEntryDistance = given.GetValue(MaxEntry),
        PlanFromVehicle = given.GetValue(FromVehicle),
    };

    /// <summary>Those that are given, and the plan's own for the rest.</summary>
    public FlightConditions ConditionsFrom(ParseResult given, Trajectory plan)
    {
        if (given.GetValue(Guided) && plan.Terms.Cap is null)
        {
            throw new Formats.InputException(Course.NeedsCap);
        }

        double? Of(Option<double> option) => given.GetResult(option) is null ? null : given.GetValue(option);
        return new StatedConditions(Of(DisturbanceBound), Of(WindSpeed), Of(GustSpeed), Of(PositionError))
            .Over(StatedConditions.Of(plan.Terms.Conditions)).Resolve();
    }

    public Option<bool> Flag(string name, string description) =>
        Add(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public Option<string> Text(string name, string what, string description, string? byDefault = null) => Add(
        new Option<string>(name)
        {
            Description = description,
            HelpName = what,
            DefaultValueFactory = byDefault is null ? null : _ => byDefault,
        });

    public Option<double> Whole(string name, string description, int byDefault, int least, int most) =>
        Number(name, "n", description, byDefault, least, most, whole: true);

    public Option<double> Number(
        string name, string unit, string description, double? byDefault, double least, double most, bool whole = false) =>
        Add(new Option<double>(name)
        {
            Description = description,
            HelpName = unit,
            DefaultValueFactory = byDefault is { } usual ? _ => usual : null,
            CustomParser = result =>
            {
                string text = result.Tokens.Count > 0 ? result.Tokens[^1].Value : "";
                if (!NumberText.TryParse(text, out double value) || value < least || value > most
                    || (whole && !double.IsInteger(value)))
                {
                    result.AddError($"{name} must be a {(whole ? "whole " : "")}number from {least} to {most}, not '{text}'.");
                }

                return value;
            },
        });

    private Option<T> Add<T>(Option<T> option)
    {
        Command.Add(option);
        return option;
    }
}
