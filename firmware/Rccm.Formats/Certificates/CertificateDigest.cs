using System.Text;
using Rccm.Mavlink;

namespace Rccm.Formats.Certificates;

/// <summary>
/// SHA-256 of everything that the guarantee rests on. It is taken over values and not over text, so layout, key order,
/// letter case and encoding do not matter. It shows damage and edits; it is not a signature, and anyone can recompute it.
/// </summary>
/// <remarks>Stored certificates hold this digest, so the bytes that go into it must never change.</remarks>
internal static class CertificateDigest
{
    private const int DigestBytes = 32;

    public static string Of(Certificate certificate)
    {
        using var content = new MemoryStream();
        using (var writer = new BinaryWriter(content, Encoding.UTF8, leaveOpen: true))
        {
            WriteContent(writer, certificate);
        }

        // .NET's own hash needs OpenSSL, which a board may not have.
        var hash = new Sha256();
        byte[] bytes = content.ToArray(), digest = new byte[DigestBytes];
        hash.Begin();
        hash.Append(bytes, 0, bytes.Length);
        hash.Finish(digest, 0, digest.Length);
        return "sha256:" + Convert.ToHexStringLower(digest);
    }

    private static void WriteContent(BinaryWriter writer, Certificate certificate)
    {
        void Name(string name) => writer.Write(name.ToLowerInvariant());

        // Adding zero turns −0 into 0, as many JSON tools do.
        void Number(double value) => writer.Write(value + 0.0);
        void Numbers(double[] values) => Each(values, Number);
        void Matrices(double[][][]? terms) => Each(terms ?? [], matrix => Each(matrix, Numbers));

        void Each<T>(IReadOnlyCollection<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            foreach (T item in items)
            {
                write(item);
            }
        }

        void Named<T>(IReadOnlyDictionary<string, T> values, Action<T> write)
        {
            string[] names = [.. values.Keys.OrderBy(name => name.ToLowerInvariant(), StringComparer.Ordinal)];
            Each(names, Name);
            Each(names, name => write(values[name]));
        }

        Name(certificate.PlantName);
        Named(certificate.PlantParameters, Number);
        Name(certificate.Method.ToString());
        Number(certificate.Lambda);
        Numbers(certificate.Mu is { } mu ? [mu] : []);
        Named(certificate.Envelope, bounds => Numbers([bounds.Low, bounds.High]));
        Named(certificate.Tubes, Number);
        Each(certificate.Basis.Variables, Name);
        Numbers(certificate.Basis.Center);
        Numbers(certificate.Basis.HalfWidth);
        Each(certificate.Basis.Exponents, term => Each(term, writer.Write));
        Matrices(certificate.W);
        Matrices(certificate.Y);
        Each(certificate.YU ?? [], Matrices);
        if (certificate.Proof is { } proof)
        {
            Name(proof.Method);
            Named(proof.Figures, Number);
        }

        if (certificate.Loop is { } loop)
        {
            Each(loop.Constants, constant => Numbers(constant.Values));
            Numbers(loop.Leads);
            Matrices(loop.Peaks);
        }
    }
}
