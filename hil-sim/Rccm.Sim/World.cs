using Rccm.Sim.Faults;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;
using Rccm.Sim.Residuals;
using Rccm.Sim.Winds;

namespace Rccm.Sim;

/// <summary>An airframe in the wind, with a clock: what an autopilot, modelled or real, is given to fly.</summary>
/// <param name="settings">The vehicle, its weather and its faults.</param>
/// <param name="residuals">Null under a real autopilot, whose own estimator and rate loop make them.</param>
internal sealed class World(WorldSettings settings, ResidualPlayer? residuals = null)
{
    /// <summary>The longest step in which the ground's spring and the fastest spins are integrated well.</summary>
    private const long LongestStepMicros = 4000;

    private const double GustPeak = 6, ThrustLost = 0.25, LiftOffHeight = 0.1;

    private readonly Vector3D gustDirection = new Noise(settings.Seed, "gust fault").LevelDirection();
    private readonly Fault[] faults = [.. settings.Faults.Where(fault => fault.Kind is FaultKind.Gust or FaultKind.ThrustLoss)];
    private long? trackingSinceMicros;

    public Airframe Airframe { get; } =
        new(settings.Vehicle, BodyState.AtRest(settings.StartNed, settings.StartHeading), settings.Charge,
            new([.. settings.Decks]))
        { Residuals = residuals };

    /// <summary>The push.</summary>
    public Wind Wind { get; } = settings.Recording ?? Wind.Create(settings.Wind, settings.WindBound, settings.Seed);

    public MovingAir? Air { get; } =
        settings is { Air: { } air, Recording: null } ? new(settings.Wind, air, settings.Seed) : null;

    /// <summary>What the push and the moving air together did in the last step, in m/s².</summary>
    public Vector3D WindNed { get; private set; }

    public long NowMicros { get; private set; }

    /// <summary>The clock of the faults and of the paper's wind. It is negative until tracking begins.</summary>
    public double SecondsTracked => trackingSinceMicros is { } since ? Micros.ToSeconds(NowMicros - since) : -1;

    /// <summary>Starts <see cref="SecondsTracked"/>. Only the first call counts.</summary>
    public void BeginTracking() => trackingSinceMicros ??= NowMicros;

    public void AdvanceTo(long micros)
    {
        while (NowMicros < micros)
        {
            long step = Math.Min(micros - NowMicros, LongestStepMicros);
            double dt = Micros.ToSeconds(step);
            BodyState state = Airframe.State;
            double seconds = settings.Recording is not null && SecondsTracked < 0 ? double.MinValue : Math.Max(0, SecondsTracked);
            Vector3D airNed = Air?.Blow(seconds, dt, state.PositionNed, state.VelocityNed) ?? default;
            WindNed = Wind.Blow(seconds, dt, state.PositionNed, state.VelocityNed);
            ApplyFaults();
            Airframe.Step(dt, WindNed, airNed);
            WindNed += Air is null ? default : Airframe.PushOf(airNed);
            NowMicros += step;
            if (settings.TracksFromLiftOff && state.Height + settings.StartNed.Z > LiftOffHeight)
            {
                BeginTracking();
            }
        }
    }

    private void ApplyFaults()
    {
        Airframe.Power.Health = 1;
        foreach (Fault fault in faults)
        {
            if (fault.Kind == FaultKind.Gust)
            {
                WindNed += fault.Size * GustPeak * Wind.GustShape(SecondsTracked - fault.At, fault.Duration) * gustDirection;
            }
            else if (fault.IsActiveAt(SecondsTracked))
            {
                Airframe.Power.Health *= Math.Max(0, 1 - (fault.Size * ThrustLost));
            }
        }
    }
}
