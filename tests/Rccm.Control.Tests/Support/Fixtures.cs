using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;

namespace Rccm.Control.Tests;

/// <summary>Certificates and random values that many tests need.</summary>
internal static class Fixtures
{
    public const double Dt = 0.004;

    public static OnboardCertificate Polynomial { get; } = OnboardCertificates.Load("flight");

    public static OnboardCertificate Flat { get; } = OnboardCertificates.Load("flat");

    /// <summary>Proved for the model only, with tubes that fit in its envelope at 1 m/s².</summary>
    public static OnboardCertificate ModelOnly { get; } = OnboardCertificates.Load("quadrotor-scheduled");

    public static OnboardCertificate Gridded => OnboardCertificates.Load(Needs.Shared("reference/quadrotor-gridded.rccm.json"));

    public static OnboardCertificate Named(string name) => name == "flat" ? Flat : name == "flight" ? Polynomial : ModelOnly;

    /// <summary>One of the paper's planar VTOL certificates.</summary>
    public static (Certificate Certificate, MetricData Metric) Pvtol(string method)
    {
        Certificate certificate = CertificateFile.Load(Needs.Shared($"reference/pvtol-{method}.rccm.json"));
        return (certificate, OnboardCertificates.Metric(certificate, ["px", "pz", "phi", "vx", "vz", "phi_dot"], ["u1", "u2"]));
    }

    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    /// <summary>A vector whose components lie within ±size.</summary>
    public static Vec3 Vector(this Random random, double size) =>
        new(random.Between(-size, size), random.Between(-size, size), random.Between(-size, size));

    public static Vec3 Direction(this Random random) => random.Vector(1) is var v ? v / v.Length : default;

    public static void AssertNear(Vec3 expected, Vec3 actual, double tolerance) => Assert.True(
        (expected - actual).Length <= tolerance,
        $"Expected ({expected.X}, {expected.Y}, {expected.Z}), but found ({actual.X}, {actual.Y}, {actual.Z}).");
}
