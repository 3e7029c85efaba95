using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Scenes;
using Rccm.Records.Traces;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Links;
using Rccm.Sim.Sensors;
using Rccm.Trials.Baselines;

namespace Rccm.Trials;

/// <summary>Everything that decides a simulated flight. The same scenario always gives the same flight in lockstep.</summary>
/// <param name="Plan">What is flown.</param>
/// <param name="Certificate">What flies it.</param>
/// <param name="Vehicle">What the flight code is told of the vehicle. The truth is in <see cref="World"/>.</param>
internal sealed record Scenario(Trajectory Plan, Certificate Certificate, Vehicle Vehicle)
{
    /// <summary>Made once, and shared by all scenarios that are derived from this one.</summary>
    public OnboardCertificate Onboard { get; } = OnboardCertificates.From(Certificate);

    /// <summary>By default the vehicle is as described, and stands in calm air beneath the start of the plan.</summary>
    public WorldSettings World { get; init; } = new(Vehicle)
    {
        StartNed = Plan.Sample(0).PositionNed.ToSim().Horizontal,
        Site = Plan.Origin is { } origin ? new(origin.LatitudeDeg, origin.LongitudeDeg) : Site.Default,
    };

    public AutopilotSettings Autopilot { get; init; } = new AutopilotSettings(AutopilotKind.Px4).Prepared();

    /// <summary>Flies the law on the certificate's own nine-state model, with no autopilot, link or airframe.</summary>
    public bool NineState { get; init; }

    public LinkQuality Link { get; init; } = LinkQuality.Perfect;

    public ControllerKind Controller { get; init; }

    /// <summary>The geometric baseline's one gain, in rad/s.</summary>
    public double GeometricBandwidth { get; init; } = GeometricLaw.TunedBandwidth;

    /// <summary>The w̄ for which the flight code claims its tube.</summary>
    public double DisturbanceBound { get; init; } = 1;

    /// <summary>Its solids can be hit. Its bounds cannot, since a take-off crosses them.</summary>
    public Scene Scene { get; init; } = Scene.Empty;

    /// <summary>Changes the flight code's settings from those of a trial.</summary>
    public Action<FlightSettings>? Configure { get; init; }

    public string PlanName { get; init; } = "";

    public string CertificateName { get; init; } = "";

    /// <summary>The drag that the flight code is told of.</summary>
    public DragModel Drag => new(Vehicle.Drag.Rotor, Vehicle.Drag.Axial, Vehicle.Drag.Body);

    /// <summary>A trial arms by itself, and flies even what cannot be certified: nothing real can break.</summary>
    public FlightSettings FlightSettings()
    {
        var settings = new FlightSettings
        {
            Arm = true,
            FlyUncertified = true,
            DisturbanceBound = DisturbanceBound,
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
        Names.Of(World.Wind),
        World.WindBound,
        DisturbanceBound,
        World.Seed,
        [.. World.Faults.Select(FaultText.Format)]);
}
