using Rccm.Control;
using Rccm.Formats.Certificates;

namespace Rccm.Formats.Onboard;

/// <summary>Turns a certificate file into what the controller flies.</summary>
public static class OnboardCertificates
{
    private static readonly string[] States = ["px", "py", "pz", "vx", "vy", "vz", "tau", "phi", "theta"];
    private static readonly string[] Inputs = ["tau_dot", "phi_dot", "theta_dot"];

    /// <summary>The built-in laws between which a plan chooses.</summary>
    internal static OnboardCertificate Default => field ??= Load(CertificateFile.DefaultName);

    /// <inheritdoc cref="Default"/>
    internal static OnboardCertificate Fallback => field ??= Load(CertificateFile.FallbackName);

    /// <summary>Loads a quadrotor's certificate from a <c>*.rccm.json</c> file, or a built-in one such as "flight".</summary>
    /// <exception cref="InputException">The file cannot be read, or is not a certificate for the quadrotor.</exception>
    /// <exception cref="RefusalException">The file has changed since it was given its digest.</exception>
    public static OnboardCertificate Load(string pathOrName)
    {
        Certificate certificate = CertificateFile.Load(pathOrName);
        return certificate.StatedDigest is null || certificate.IsIntact
            ? From(certificate, pathOrName)
            : throw new RefusalException(
                $"{pathOrName}: the content does not match its digest, so the file was edited or damaged after it was proved. " +
                "Restore it, or prove it again with 'rccm verify --refine'.");
    }

    /// <summary>A certificate whose digest does not match comes out as not proved.</summary>
    internal static OnboardCertificate From(Certificate certificate, string source = "certificate")
    {
        if (certificate.PlantName != "quadrotor")
        {
            throw new InputException(
                source, $"this is a certificate for the plant '{certificate.PlantName}', where 'quadrotor' is needed.");
        }

        // Otherwise a tick could be certified, though nothing bounds its position.
        if (certificate.IsProved && !certificate.Tubes.ContainsKey("position"))
        {
            throw new InputException(
                source, "'tubes' needs 'position' for a flight. 'rccm verify --refine -o FILE' finds every tube.");
        }

        MetricData metric = Metric(certificate, States, Inputs, source);
        bool flat = certificate.Method == CertificateMethod.Flat;
        return new OnboardCertificate
        {
            IsProved = certificate.IsProved && certificate.Mu is not null,
            Digest = certificate.IsIntact ? certificate.StatedDigest! : "",
            Gravity = certificate.PlantParameters.TryGetValue("g", out double gravity) && gravity > 0
                ? gravity
                : throw new InputException(source, "'plant' needs a positive 'g'."),
            Lambda = certificate.Lambda,
            Mu = certificate.Mu ?? 0,
            IsNominal = certificate.Method == CertificateMethod.Ccm,
            StatedEnvelope = Envelope(certificate, source),
            Tubes = Tubes(certificate),
            Loop = certificate.Loop?.Gains,
            BuiltInName = BuiltInName(certificate, source),
            Metric = flat ? null : metric,
            Flat = flat ? FlatCertificate.Gains(certificate, source) : null,
        };
    }

    /// <summary>The polynomials of a certificate for any plant, given the names of its states and inputs in order.</summary>
    internal static MetricData Metric(
        Certificate certificate, IReadOnlyList<string> states, IReadOnlyList<string> inputs, string source = "certificate")
    {
        if (certificate.W[0].Length != states.Count || (certificate.Y is { } gain && gain[0].Length != inputs.Count))
        {
            throw new InputException(
                source,
                $"this plant needs W to be {states.Count}×{states.Count} and Y {inputs.Count}×{states.Count}.");
        }

        int IndexOf(string variable) => states.ToList().IndexOf(variable) is >= 0 and var index
            ? index
            : throw new InputException(
                source, $"the basis variable '{variable}' is not a state. The states are {string.Join(", ", states)}.");
        Extent Range(string name) =>
            certificate.Envelope.TryGetValue(name, out Bounds box) ? new(box.Low, box.High) : Extent.Unlimited;
        static double[][] Flatten(double[][][] terms) => [.. terms.Select(matrix => matrix.SelectMany(row => row).ToArray())];

        return new MetricData
        {
            States = [.. states.Select(Range)],
            Inputs = [.. inputs.Select(Range)],
            Variables = [.. certificate.Basis.Variables.Select(IndexOf)],
            Center = certificate.Basis.Center,
            HalfWidth = certificate.Basis.HalfWidth,
            Exponents = certificate.Basis.Exponents,
            W = Flatten(certificate.W),
            Y = certificate.Y is { } y ? [Flatten(y), .. (certificate.YU ?? []).Select(Flatten)] : [],
        };
    }

    /// <summary>An image carries its certificate as a file, so the two default laws are also known by their digests.</summary>
    private static string BuiltInName(Certificate certificate, string source) =>
        CertificateFile.BuiltIns.Names.FirstOrDefault(name => name.Equals(source, StringComparison.OrdinalIgnoreCase))
        ?? (certificate.IsIntact ? new[] { Default, Fallback }.FirstOrDefault(law => law.Digest == certificate.StatedDigest)
            : null)
            ?.BuiltInName
        ?? "";

    private static OperatingBox Envelope(Certificate certificate, string source)
    {
        Extent Range(string name) => certificate.Envelope.TryGetValue(name, out Bounds box)
            ? new(box.Low, box.High)
            : throw new InputException(source, $"'envelope' needs '{name}'.");

        // A plain CCM may not depend on the input at all, and then sets no limit on it.
        Extent Rate(string name) => certificate.Method == CertificateMethod.Ccm && !certificate.Envelope.ContainsKey(name)
            ? Extent.Unlimited
            : Range(name);

        return new OperatingBox
        {
            Tau = Range("tau"),
            Phi = Range("phi"),
            Theta = Range("theta"),
            TauDot = Rate("tau_dot"),
            PhiDot = Rate("phi_dot"),
            ThetaDot = Rate("theta_dot"),
        };
    }

    private static TubeGains Tubes(Certificate certificate)
    {
        double Gain(string name) => certificate.Tubes.GetValueOrDefault(name, Extent.Huge);

        var tubes = new TubeGains { Position = Gain("position"), Velocity = Gain("velocity") };
        if (certificate.Method == CertificateMethod.Flat && Math.Max(Gain("acceleration"), Gain("jerk")) < Extent.Huge)
        {
            (tubes.Acceleration, tubes.Jerk) = (Gain("acceleration"), Gain("jerk"));
        }
        else
        {
            tubes.Attitude = new Vec3(Gain("tau"), Gain("phi"), Gain("theta"));
            tubes.Input = new Vec3(Gain("tau_dot"), Gain("phi_dot"), Gain("theta_dot"));
        }

        return tubes;
    }
}
