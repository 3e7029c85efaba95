using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Vehicles;

/// <summary>A vehicle file's <c>[noise]</c>. <see cref="NoiseSpectra"/> says what each member means.</summary>
internal sealed record VehicleNoise(
    double[] Disturbance, double[] Offset, double[] Rate, double Seconds, double Speed, double Acceleration,
    double[]? Axial = null)
{
    public const string AxialKey = "axial_disturbance";

    /// <summary>Limits far above real use: of one band in its own unit, and of the flight in s, m/s and m/s².</summary>
    private const double Loudest = 100, Longest = 1e6, Fastest = 150;

    /// <summary>In rad/s. There is one more of them than there are bands.</summary>
    public static IReadOnlyList<double> Edges { get; } =
        [.. Enumerable.Range(0, NoiseSpectra.Bands + 1).Select(NoiseSpectra.Edge)];

    public static VehicleNoise Read(Section table)
    {
        double[] Spectrum(string key) => table[key].Numbers(NoiseSpectra.Bands, 0, Loudest);
        var noise = new VehicleNoise(
            Spectrum("disturbance"), Spectrum("offset"), Spectrum("rate"), table["log_seconds"].Number(1, Longest),
            table["log_speed"].Number(0, Fastest), table["log_acceleration"].Number(0, Fastest),
            table.Find(AxialKey) is null ? null : Spectrum(AxialKey));
        return noise.Axial?.Zip(noise.Disturbance).Any(band => band.First > band.Second) == true
            ? throw table[AxialKey].Error("is a part of noise.disturbance, so it cannot be the larger in any band")
            : noise;
    }

    /// <summary>By band, the most of the disturbance that may lie across the thrust axis, or along it.</summary>
    public double[] DisturbanceOn(bool level) =>
        [.. Enumerable.Range(0, NoiseSpectra.Bands).Select(band => ToOnboard().DisturbanceOn(level, band))];

    public NoiseSpectra ToOnboard() => new(Disturbance, Offset, Rate, Seconds, Speed, Acceleration, Axial);

    public bool Equals(VehicleNoise? other) => other is not null && Numbers().SequenceEqual(other.Numbers());

    public override int GetHashCode() => Numbers().Aggregate(0, HashCode.Combine);

    private double[] Numbers() => [.. Disturbance, .. Offset, .. Rate, Seconds, Speed, Acceleration, .. Axial ?? []];
}
