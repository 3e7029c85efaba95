namespace Rccm.Boards.Images.Debian;

/// <summary>A kind of Linux computer, by the names that .NET, Debian and ELF give it.</summary>
internal sealed record LinuxBoard(string Runtime, string Architecture, ushort ElfMachine)
{
    public static LinuxBoard Arm64 { get; } = new("linux-arm64", "arm64", 183);

    public static LinuxBoard X64 { get; } = new("linux-x64", "amd64", 62);

    public static IReadOnlyList<LinuxBoard> All { get; } = [Arm64, X64];
}
