using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Rccm.Boards.Images;
using Rccm.Boards.Images.Debian;
using Rccm.Companion.Links;

namespace Rccm.Boards.Tests.Images;

/// <summary>Real packages, around binaries that are compiled once and kept beside the tests.</summary>
internal static class LinuxImages
{
    private static readonly ConcurrentDictionary<LinuxBoard, FlightBinary> Binaries = [];

    public static LinuxBoard ThisComputer =>
        RuntimeInformation.OSArchitecture == Architecture.Arm64 ? LinuxBoard.Arm64 : LinuxBoard.X64;

    /// <summary>
    /// RCCM_NATIVE_BINARIES saves compiling: it names a folder with linux-arm64/rccm-flight and linux-x64/rccm-flight.
    /// </summary>
    public static FlightBinary Binary(LinuxBoard board) => Binaries.GetOrAdd(
        board,
        _ => Environment.GetEnvironmentVariable("RCCM_NATIVE_BINARIES") is { Length: > 0 } folder
            ? FlightBinary.Load(Path.Combine(folder, board.Runtime, "rccm-flight"), board)
            : NativeBuild.Get(board, Path.Combine(AppContext.BaseDirectory, "native"), _ => { }, default));

    /// <summary>Writes a package whose service sends to a UDP port on loopback.</summary>
    public static string Write(Scratch scratch, FlightBinary binary, int port, params string[] options)
    {
        Payload payload =
            Payloads.Nano("flight") with { Link = LinkAddress.Parse($"udpout://127.0.0.1:{port}"), Options = options };
        var package = ServicePackage.Of(payload, binary);
        string path = scratch.PathOf($"{package.Version}.deb");
        File.WriteAllBytes(path, package.Content);
        return path;
    }

    /// <summary>The words that systemd would run.</summary>
    public static string[] UnitCommand(string root) => File.ReadLines($"{root}/usr/lib/systemd/system/rccm-flight.service")
        .Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal)).Split('=', 2)[1].Split(' ');

    /// <summary>Returns the folder that stands for the board's root.</summary>
    public static string Unpack(string package)
    {
        string root = Path.ChangeExtension(package, "root");
        ProcessRun.Of(Needs.Program("dpkg-deb"), "--extract", package, root).Expect(0);
        return root;
    }
}
