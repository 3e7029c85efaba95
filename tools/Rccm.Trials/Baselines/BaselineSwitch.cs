using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;

namespace Rccm.Trials.Baselines;

internal enum ControllerKind
{
    /// <summary>The scenario's own certificate.</summary>
    Rccm,

    /// <summary>The contraction metric of Singh et al., which was designed without regard to disturbance.</summary>
    Ccm,
    Geometric,
    OpenLoop,

    /// <summary>The scenario's own metric under the paper's min-norm law, for which the input tubes do not hold.</summary>
    MinNorm,
}

/// <summary>
/// Flies the plan on a baseline, and the take-off and the final hover on the certified law, so that every controller starts
/// from the same state in the same wind. Nothing that a baseline flies is certified.
/// </summary>
internal sealed class BaselineSwitch(QuadrotorLaw certified, QuadrotorLaw baseline) : QuadrotorLaw
{
    private static readonly Lazy<OnboardCertificate> Ccm = new(() => OnboardCertificates.Load("quadrotor-ccm"));

    /// <summary>The certified law, and what it is usually compared with.</summary>
    public static IReadOnlyList<ControllerKind> Comparison { get; } =
        [ControllerKind.Rccm, ControllerKind.Ccm, ControllerKind.Geometric, ControllerKind.OpenLoop];

    public bool Engaged { get; set; }

    /// <summary>Null if the scenario flies no baseline.</summary>
    public static BaselineSwitch? For(Scenario scenario) =>
        CreateLaw(scenario) is { } baseline ? new(scenario.Onboard.CreateLaw(), baseline) : null;

    public static QuadrotorLaw? CreateLaw(Scenario scenario) => scenario.Controller switch
    {
        ControllerKind.Ccm => Ccm.Value.CreateLaw(),
        ControllerKind.Geometric => new GeometricLaw(scenario.GeometricBandwidth),
        ControllerKind.OpenLoop => OpenLoop(scenario),
        ControllerKind.MinNorm => scenario.Onboard.Metric is not null
            ? scenario.Onboard.CreateMinNormLaw()
            : throw new InputException(
                "The min-norm law needs a polynomial metric, which a closed-form certificate does not have."),
        _ => null,
    };

    public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input) =>
        (Engaged ? baseline : certified).Control(state, nominal, dt, out input).With(GuaranteeFaults.Unproved);

    public override void Reset() => certified.Reset();

    private static OpenLoopLaw OpenLoop(Scenario scenario)
    {
        RateLoop loop = scenario.Autopilot.AsFlown(scenario.Vehicle).RateLoop;
        return new(scenario.Plan, scenario.Onboard.Gravity, scenario.Drag, lead: scenario.NineState ? 0 : loop.Delay + loop.Lag);
    }
}
