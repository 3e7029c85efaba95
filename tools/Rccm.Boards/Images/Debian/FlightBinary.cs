using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using Rccm.Formats;

namespace Rccm.Boards.Images.Debian;

/// <summary>The Native AOT <c>rccm-flight</c> for one kind of board.</summary>
internal sealed partial record FlightBinary(LinuxBoard Board, byte[] Content)
{
    private const int MachineOffset = 18;
    private const long SizeLimit = 256 << 20;

    /// <summary>The oldest C library that it starts with, which depends on the computer that linked it.</summary>
    public Version? Glibc =>
        GlibcVersions().Matches(Encoding.Latin1.GetString(Content)).Max(match => Version.Parse(match.Groups[1].Value));

    public static FlightBinary Load(string path, LinuxBoard board)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > MachineOffset + sizeof(ushort) and < SizeLimit })
        {
            throw new InputException(path, "there is no program here.");
        }

        byte[] content = File.ReadAllBytes(path);
        if (!content.AsSpan().StartsWith("\u007fELF"u8)
            || BinaryPrimitives.ReadUInt16LittleEndian(content.AsSpan(MachineOffset)) != board.ElfMachine)
        {
            throw new InputException(path, $"this is not a program for {board.Runtime}.");
        }

        // An ordinary build leaves a launcher of the same name, which is useless without .NET.
        return content.AsSpan().IndexOf("hostfxr_main"u8) < 0
            ? new FlightBinary(board, content)
            : throw new InputException(
                path, "this is a launcher that needs .NET, not the Native AOT rccm-flight. Leave out --binary.");
    }

    [GeneratedRegex(@"\0GLIBC_(\d\.\d{1,3})(?=[\0.])")]
    private static partial Regex GlibcVersions();
}
