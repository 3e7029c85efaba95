using Rccm.Boards.Images.CortexM7;
using Rccm.Boards.Images.Debian;
using Rccm.Boards.Images.Nano;
using Rccm.Formats;

namespace Rccm.Boards.Flashing;

/// <summary>Finds what is to be flashed, given the file itself or the folder that <c>rccm image</c> wrote.</summary>
internal static class ImageFile
{
    private const long SizeLimit = 256 << 20;

    public static string Package(string path) => !Directory.Exists(path) ? path : Directory.GetFiles(
        path, $"{ServicePackage.Name}_*.deb") switch
    {
        [string only] => only,
        [] => throw ForLibrary(path) ?? new InputException(
            path, "there is no package in this folder. Write one with 'rccm image --board linux-arm64'."),
        _ => throw new InputException(path, "there are several packages in this folder. Name one with --image."),
    };

    public static string Deployment(string path)
    {
        string built = Path.Combine(path, NanoSolution.Program, "bin", "Release", NanoSolution.Program + ".bin");
        return !Directory.Exists(path) ? path : !File.Exists(built) && ForLibrary(path) is { } error ? throw error : built;
    }

    public static byte[] Read(string path, ReadOnlySpan<byte> signature)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
        {
            throw new InputException(path, "there is no such image. Write one with 'rccm image', or name it with --image.");
        }

        byte[] content = file.Length is > 0 and < SizeLimit ? File.ReadAllBytes(path) : [];
        return content.AsSpan().StartsWith(signature)
            ? content
            : throw new InputException(path, "this is not an image for that kind of board.");
    }

    private static InputException? ForLibrary(string folder) => File.Exists(Path.Combine(folder, FlightLibrary.FileName))
        ? new(folder, "this is a library for a Cortex-M7. Link it into a firmware, and load that with the board's own tools.")
        : null;
}
