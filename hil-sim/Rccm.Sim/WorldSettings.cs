using Rccm.Formats.Vehicles;
using Rccm.Sim.Faults;
using Rccm.Sim.Geometry;
using Rccm.Sim.Residuals;
using Rccm.Sim.Sensors;
using Rccm.Sim.Winds;

namespace Rccm.Sim;

/// <summary>The physical side of a simulation. The same settings always give the same flight.</summary>
/// <param name="Vehicle">The true vehicle, which need not be the one that the flight code was told of.</param>
internal sealed record WorldSettings(Vehicle Vehicle)
{
    public long Seed { get; init; }

    public WindKind Wind { get; init; }

    /// <summary>The most that the wind pushes, in m/s².</summary>
    public double WindBound { get; init; } = 1;

    /// <summary>The same kind of wind as moving air, which comes on top of the push.</summary>
    public AirLimits? Air { get; init; }

    /// <summary>Replaces both.</summary>
    public RecordedWind? Recording { get; init; }

    /// <summary>A real flight's residuals, which take the place of the noise in the vehicle's file.</summary>
    public ResidualRecord? Replay { get; init; }

    /// <summary>The share of its file's noise that the vehicle has.</summary>
    public double NoiseScale { get; init; } = 1;

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public Site Site { get; init; } = Site.Default;

    /// <summary>Where the vehicle stands. The origin of its estimate is the world's.</summary>
    public Vector3D StartNed { get; init; }

    /// <summary>Places above the ground on which it may stand.</summary>
    public IReadOnlyList<Vector3D> Decks { get; init; } = [];

    public double StartHeading { get; init; }

    /// <summary>Of the battery, from 0 to 1.</summary>
    public double Charge { get; init; } = 1;

    /// <summary>Counts fault times from lift-off, for when no one can say that tracking has begun.</summary>
    public bool TracksFromLiftOff { get; init; }

    /// <summary>The replay, or else the spectra of the vehicle's file. Null if there is neither.</summary>
    public ResidualPlayer? PlayResiduals() =>
        Replay is { } replay ? new(() => replay)
        : Vehicle.Noise is { } spectra ? new(new ResidualSynthesis(spectra, NoiseScale, Seed).Next)
        : null;
}
