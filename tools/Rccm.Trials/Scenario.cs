using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;
using Rccm.Records.Traces;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Links;
using Rccm.Sim.Sensors;
using Rccm.Trials.Baselines;
using Rccm.Trials.Goals;
using Rccm.Trials.Judging;

namespace Rccm.Trials;

/// <summary>Everything that decides a simulated flight. The same scenario always gives the same flight in lockstep.</summary>
/// <param name="Plan">What is flown.</param>
/// <param name="Certificate">What flies it.</param>
/// <param name="Vehicle">What the flight code is told of the vehicle. The truth is in <see cref="World"/>.</param>
internal sealed record Scenario(Trajectory Plan, Certificate Certificate, Vehicle Vehicle)
{
    /// <summary>In the plan's loop, if it has one. It is made once, and shared by all scenarios derived from this one.</summary>
    public OnboardCertificate Onboard { get; init; } = LoopChoice.Kept(OnboardCertificates.From(Certificate), Plan);

    /// <summary>By default the vehicle is as described, and stands in calm air beneath the start of the plan.</summary>
    public WorldSettings World { get; init; } = new(Vehicle)
    {
        StartNed = Plan.PadUnder(0).ToSim() with { Z = Plan.Terms.TakesOff ? Math.Min(Math.Round(Plan.PadUnder(0).Z, 9), 0) : 0 },
        Decks = [.. PadWatch.PadsOf(Plan).Select(pad => pad.ToSim())],
        Site = Plan.Origin is { } origin ? new(origin.LatitudeDeg, origin.LongitudeDeg) : Site.Default,
    };

    public AutopilotSettings Autopilot { get; init; } = new AutopilotSettings(AutopilotKind.Px4).Prepared();

    /// <summary>Flies the law on the certificate's own nine-state model, with no autopilot, link or airframe.</summary>
    public bool NineState { get; init; }

    public LinkQuality Link { get; init; } = LinkQuality.Perfect;

    public ControllerKind Controller { get; init; }

    /// <summary>The geometric baseline's one gain, in rad/s.</summary>
    public double GeometricBandwidth { get; init; } = GeometricLaw.TunedBandwidth;

    /// <summary>For which the flight code claims its tube.</summary>
    public FlightConditions Conditions { get; init; } = Plan.Terms.Conditions;

    /// <summary>Why the plan is not clear of the scene, once <see cref="Checked"/> has looked.</summary>
    public string? Obstruction { get; private init; }

    /// <summary>Its solids can be hit. Its bounds count only on the plan, since a take-off crosses them.</summary>
    public Scene Scene { get; init; } = Scene.Empty;

    /// <summary>Changes the flight code's settings from those of a trial.</summary>
    public Action<FlightSettings>? Configure { get; init; }

    /// <summary>For a flight with a guide.</summary>
    public GoalScript? Goals { get; init; }

    public string PlanName { get; init; } = "";

    public string CertificateName { get; init; } = "";

    /// <summary>The drag that the flight code is told of.</summary>
    public DragModel Drag => new(Vehicle.Drag.Rotor, Vehicle.Drag.Axial, Vehicle.Drag.Body);

    /// <summary>What the controller is given.</summary>
    public ControllerSettings ControllerSettings =>
        Autopilot.AsFlown(Vehicle).ToProfile().Settings(Onboard.Gravity, Conditions, Vigour.Of(Plan));

    public Allowances Allowances => new(ControllerSettings, Onboard.Gravity);

    /// <summary>A plan as it was loaded or made, among its obstacles, in the wind that it was planned for.</summary>
    public static Scenario Of(LoadedPlan loaded, Certificate certificate)
    {
        Trajectory plan = LoopChoice.Keeping(loaded.Plan, loaded.Problem.Certificate);
        var scenario = new Scenario(plan, certificate, loaded.Problem.Vehicle) { Conditions = loaded.Problem.Conditions };
        return scenario.Checked(loaded.Problem.Scene) with { World = Blowing(scenario.World, scenario.Conditions) };
    }

    /// <summary>Blows the wind of some conditions: their bound as a push, and their speeds as moving air.</summary>
    public static WorldSettings Blowing(WorldSettings world, FlightConditions wind) => world with
    {
        WindBound = wind.DisturbanceBound,
        Air = wind.HasWind ? new(wind.WindSpeed, wind.GustSpeed, wind.SuddenAir, wind.AirRate, wind.VerticalAir) : null,
    };

    /// <summary>Among the obstacles of a scene, with the plan's clearance checked once for all runs.</summary>
    public Scenario Checked(Scene scene) =>
        this with { Scene = scene, Obstruction = Promise.Obstructed(this with { Scene = scene }) };

    /// <summary>With the estimate that the true vehicle's file and the stated position error describe.</summary>
    public Scenario WithNoisyEstimate() => this with
    {
        Autopilot = SimulatedEstimate.Of(Autopilot, World, Conditions.HasPositionError ? Conditions.PositionError : null),
    };

    /// <summary>A trial arms by itself, and flies even what cannot be certified: nothing real can break.</summary>
    public FlightSettings FlightSettings()
    {
        var settings = new FlightSettings
        {
            Arm = true,
            FlyUncertified = true,
            Conditions = Conditions,
            Guide = Goals is null ? null : new(Autopilot.SystemId, ChosenGuide.UsualComponent),
            TargetSystem = Autopilot.SystemId,
        };
        settings.GiveUpDistance = Controller == ControllerKind.Rccm ? settings.GiveUpDistance : 0;
        Configure?.Invoke(settings);
        return settings;
    }

    public FlightLoop CreateLoop(FlightSettings settings, QuadrotorLaw? law = null) =>
        new(settings, Autopilot.AsFlown(Vehicle).ToProfile(), Onboard, Plan, law);

    public RunSetup Describe() => new(
        PlanName,
        CertificateName,
        Vehicle.Name,
        NineState ? Names.NoAutopilot : Names.Of(Autopilot.Kind),
        Names.Of(Controller),
        World.Recording?.Name ?? Names.Of(World.Wind),
        World.WindBound,
        Conditions.DisturbanceBound,
        World.Seed,
        [.. World.Faults.Select(FaultText.Format)])
    {
        WindSpeed = Conditions.HasWind ? Conditions.WindSpeed : null,
        GustSpeed = Conditions.HasWind ? Conditions.GustSpeed : null,
        PositionError = Conditions.HasPositionError ? Conditions.PositionError : null,
        Replay = World.Replay?.Name,
        CoversLoop = Onboard.CoversLoop && !NineState,
    };
}
