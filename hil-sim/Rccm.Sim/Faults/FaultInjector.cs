using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Sim.Links;
using Rccm.Sim.Sensors;

namespace Rccm.Sim.Faults;

/// <summary>Inflicts the faults of the link, the estimator and the pilot. Those of the physics are the world's.</summary>
internal sealed class FaultInjector(
    IReadOnlyList<Fault> faults, AutopilotModel autopilot, ImpairedLink uplink, ImpairedLink downlink, Noise noise)
{
    private const double ResetMetres = 2, ResetRadians = Math.PI / 6, GlitchMetres = 2.5;

    private readonly bool[] wasActive = new bool[faults.Count];

    public void Apply(double secondsTracked)
    {
        for (int i = 0; i < wasActive.Length; i++)
        {
            if (faults[i].IsActiveAt(secondsTracked) != wasActive[i])
            {
                wasActive[i] = !wasActive[i];
                if (wasActive[i])
                {
                    Strike(faults[i]);
                }

                Hold([.. faults.Where(fault => fault.IsActiveAt(secondsTracked)).Select(fault => fault.Kind)]);
            }
        }
    }

    private void Strike(Fault fault)
    {
        if (fault.Kind is FaultKind.EkfReset or FaultKind.EkfResetSilent)
        {
            Vector3D shift = fault.Size * ResetMetres * noise.LevelDirection();
            autopilot.Estimator.Reset(shift, fault.Size * ResetRadians, announce: fault.Kind == FaultKind.EkfReset);
        }
        else if (fault.Kind == FaultKind.GpsGlitch)
        {
            autopilot.Estimator.Aiding.GlitchNed = fault.Size * GlitchMetres * noise.LevelDirection();
        }
        else if (fault.Kind == FaultKind.PilotTakeover)
        {
            autopilot.PilotTakesOver();
        }
    }

    private void Hold(HashSet<FaultKind> active)
    {
        downlink.Cut = active.Contains(FaultKind.LinkLoss);
        uplink.Cut = downlink.Cut || active.Contains(FaultKind.ControllerCrash);
        Aiding aiding = autopilot.Estimator.Aiding;
        aiding.Lost = active.Contains(FaultKind.GpsLoss);
        aiding.GlitchNed = active.Contains(FaultKind.GpsGlitch) ? aiding.GlitchNed : Vector3D.Zero;
        autopilot.Estimator.FlagsCleared = active.Contains(FaultKind.BadStatus);
        autopilot.Estimator.Ailment =
            active.Contains(FaultKind.StateStall) ? EstimatorAilment.Silent
            : active.Contains(FaultKind.NanState) ? EstimatorAilment.NotANumber
            : active.Contains(FaultKind.StateFreeze) ? EstimatorAilment.Frozen
            : EstimatorAilment.None;
    }
}
