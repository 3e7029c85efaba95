using System.Formats.Tar;
using System.Text;

namespace Rccm.Boards;

/// <summary>A file to be archived, with its path from the archive's root.</summary>
internal sealed record ArchivedFile(string Path, byte[] Content, bool IsExecutable = false)
{
    public ArchivedFile(string path, string text, bool isExecutable = false)
        : this(path, Encoding.UTF8.GetBytes(text), isExecutable)
    {
    }
}

/// <summary>Writes tar archives that belong to root and have a fixed date, so that the same files give the same bytes.</summary>
internal static class TarFiles
{
    private const UnixFileMode Readable = (UnixFileMode)0b110_100_100, Executable = (UnixFileMode)0b111_101_101;

    /// <summary>Not 1970, at which tar warns.</summary>
    public static DateTimeOffset Date { get; } = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static byte[] Pack(IReadOnlyList<ArchivedFile> files)
    {
        using var bytes = new MemoryStream();
        using (var tar = new TarWriter(bytes, TarEntryFormat.Ustar))
        {
            foreach (string folder in files.SelectMany(file => FoldersOf(file.Path)).Distinct().Order(StringComparer.Ordinal))
            {
                tar.WriteEntry(
                    new UstarTarEntry(TarEntryType.Directory, "./" + folder) { Mode = Executable, ModificationTime = Date });
            }

            foreach (ArchivedFile file in files)
            {
                tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, "./" + file.Path)
                {
                    Mode = file.IsExecutable ? Executable : Readable,
                    ModificationTime = Date,
                    DataStream = new MemoryStream(file.Content),
                });
            }
        }

        return bytes.ToArray();
    }

    private static IEnumerable<string> FoldersOf(string path) =>
        Enumerable.Range(1, path.Length).Where(end => path[end - 1] == '/').Select(end => path[..end]);
}
