using Rccm.Formats.Text;

namespace Rccm.Formats.Certificates;

/// <summary>Loads and saves <c>*.rccm.json</c>.</summary>
internal static class CertificateFile
{
    public const string Format = "rccm-certificate";

    /// <summary>Version 2 added the loop. A certificate without one is still written as version 1.</summary>
    public const int Version = 2;

    /// <summary>With none named, the first is used unless the second closes in a much narrower tube.</summary>
    public const string DefaultName = "flight", FallbackName = "flat";

    public static BuiltIns BuiltIns { get; } = new(typeof(CertificateFile).Assembly, "certificate", ".rccm.json");

    public static Certificate Load(string pathOrName) => Parse(BuiltIns.Read(pathOrName, JsonText.SizeLimit), pathOrName);

    public static Certificate Parse(string json, string source) => CertificateReader.Read(JsonText.Parse(json, source));

    /// <summary>Gives new content its digest. The prover calls this on what it has proved, and nothing else should.</summary>
    public static Certificate Seal(Certificate certificate) =>
        certificate with { StatedDigest = CertificateDigest.Of(certificate) };

    /// <summary>
    /// The text of the file, at full precision. It carries the digest that the certificate already has, so saving never
    /// makes an edited certificate look intact.
    /// </summary>
    public static string Serialize(Certificate certificate) => CertificateWriter.Write(certificate);

    public static void Save(Certificate certificate, string path) => AtomicFile.WriteAllText(path, Serialize(certificate));
}
