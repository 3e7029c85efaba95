using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Boards.Export;

internal enum ExportFormat
{
    /// <summary>The geodesic law as freestanding C99.</summary>
    C,

    /// <summary>That C, its nanoFramework interop binding, and the certificate's limits as C#.</summary>
    Nano,

    /// <summary>The whole certificate as C#, for portable code that has no files to read.</summary>
    CSharp,
}

/// <summary>A file of an export, with its path below the output folder.</summary>
internal sealed record ExportedFile(string Path, string Text);

/// <summary>
/// Writes a certificate as source code for a microcontroller. The same certificate always gives the same files.
/// </summary>
internal static class CodeExport
{
    private static readonly string[] CSources = ["rccm.h", "rccm_private.h", "rccm_algebra.c", "rccm_path.c", "rccm_law.c"];

    public static IReadOnlyList<ExportedFile> Files(OnboardCertificate certificate, ExportFormat format) => format switch
    {
        ExportFormat.C => [.. CFiles(certificate, "")],
        ExportFormat.CSharp => [new(CSharpConstants.FileName, CSharpConstants.Write(certificate, fingerprint: null))],
        _ =>
        [
            .. CFiles(certificate, "native/"),
            Source("native/", "RccmNative_RccmNative_Law.cpp"),
            Source("interop/", "Law.cs"),
            Source("app/", "NativeLaw.cs"),
            new("app/" + CSharpConstants.FileName, CSharpConstants.Write(certificate, new CTables(certificate).Fingerprint)),
        ],
    };

    public static void Save(IReadOnlyList<ExportedFile> files, string folder)
    {
        // Tables from one certificate must not be left beside the header of another.
        foreach (ExportedFile file in files)
        {
            AtomicFile.EnsureWritable(Path.Combine(folder, file.Path));
        }

        foreach (ExportedFile file in files)
        {
            AtomicFile.WriteAllText(Path.Combine(folder, file.Path), file.Text);
        }
    }

    private static IEnumerable<ExportedFile> CFiles(OnboardCertificate certificate, string folder)
    {
        if (certificate.Metric is not { Y.Length: > 0, Variables.Length: > 0 and < ModelState.Count })
        {
            throw new InputException(
                "The C law needs a polynomial metric in some of the states, with a gain Y, such as the built-in 'flight'. " +
                "This certificate flies in managed code: export it with --format csharp.");
        }

        var tables = new CTables(certificate);
        return
        [
            .. CSources.Select(name => Source(folder, name)),
            new(folder + "rccm_certificate.h", tables.Header),
            new(folder + "rccm_tables.c", tables.Source),
        ];
    }

    private static ExportedFile Source(string folder, string name) => new(folder + name, EmbeddedText.Read($"export/{name}"));
}
