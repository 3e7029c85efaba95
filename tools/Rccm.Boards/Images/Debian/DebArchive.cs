using System.IO.Compression;
using System.Text;

namespace Rccm.Boards.Images.Debian;

/// <summary>The container of deb(5), written here so that a package can be made on a computer that has no dpkg.</summary>
internal static class DebArchive
{
    /// <summary>How every package begins.</summary>
    public static ReadOnlySpan<byte> Signature => "!<arch>\ndebian-binary"u8;

    public static byte[] Pack(IReadOnlyList<ArchivedFile> control, IReadOnlyList<ArchivedFile> data) =>
    [
        .. "!<arch>\n"u8,
        .. Member("debian-binary", [.. "2.0\n"u8]),
        .. Member("control.tar.gz", Compressed(TarFiles.Pack(control))),
        .. Member("data.tar.gz", Compressed(TarFiles.Pack(data))),
    ];

    /// <summary>
    /// An ar member: name, date, owner, group, mode and size in fixed columns, then the content, padded to an even length.
    /// </summary>
    private static byte[] Member(string name, byte[] content)
    {
        string header = $"{name,-16}{TarFiles.Date.ToUnixTimeSeconds(),-12}{0,-6}{0,-6}{100644,-8}{content.Length,-10}`\n";
        return [.. Encoding.ASCII.GetBytes(header), .. content, .. "\n"u8[..(content.Length % 2)]];
    }

    private static byte[] Compressed(byte[] content)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return bytes.ToArray();
    }
}
