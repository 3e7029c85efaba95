using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Boards.Images.Debian;

/// <summary>
/// Compiles the flight service's assemblies, which are installed with this tool, to native code. So no checkout is needed, and
/// the board flies the very code that the tool simulates.
/// </summary>
internal static class NativeBuild
{
    private const string Program = "rccm-flight";
    private const string ElseWhere = "Or build rccm-flight on another computer, and name it with --binary.";

    private static readonly ExternalTool Dotnet = new("dotnet", $"Install the .NET 10 SDK. {ElseWhere}");
    private static readonly ExternalTool Clang = new("clang", $"On Debian or Ubuntu: apt install clang. {ElseWhere}");

    private static readonly ExternalTool[] CrossTools = [.. new[]
    {
        "ld.lld",
        "aarch64-linux-gnu-gcc",
        "aarch64-linux-gnu-objcopy",
    }
        .Select(name => new ExternalTool(
            name, $"On Debian or Ubuntu: apt install lld gcc-aarch64-linux-gnu libc6-dev-arm64-cross. {ElseWhere}"))];

    /// <summary>Where binaries are kept, since a new plan does not need a new one.</summary>
    public static string DefaultCache => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "rccm", "native");

    public static FlightBinary Get(LinuxBoard board, string cache, Action<string> report, CancellationToken cancel)
    {
        string path = Path.Combine(cache, Fingerprint(), board.Runtime, Program);
        if (!File.Exists(path))
        {
            RequireTools(board);
            report($"Compiling {Program} for {board.Runtime}. This takes about a minute, and is kept in "
                + $"{Path.GetDirectoryName(path)}.");
            byte[] content = Compile(board, cancel);
            AtomicFile.Write(path, stream => stream.Write(content));
        }

        return FlightBinary.Load(path, board);
    }

    private static (string Name, string Text)[] ProjectFiles() =>
        [
            ($"{Program}.csproj", EmbeddedText.Read("debian/native.xml")),
            ("NativeAot.props", EmbeddedText.Read("companion/NativeAot.props")),
        ];

    /// <summary>The service's own, and all that it refers to outside .NET itself.</summary>
    private static List<string> Assemblies()
    {
        static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, name + ".dll");

        List<string> found = [PathOf(Program)];
        for (int next = 0; next < found.Count; next++)
        {
            using var assembly = new PEReader(File.OpenRead(found[next]));
            MetadataReader metadata = assembly.GetMetadataReader();
            IEnumerable<string> names = metadata.AssemblyReferences.Select(each =>
                metadata.GetString(metadata.GetAssemblyReference(each).Name));
            found.AddRange([.. names.Select(PathOf).Where(File.Exists).Except(found)]);
        }

        return found;
    }

    /// <summary>Of everything that goes into the binary.</summary>
    private static string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(RuntimeInformation.FrameworkDescription + string.Concat(ProjectFiles())));
        foreach (string assembly in Assemblies())
        {
            hash.AppendData(File.ReadAllBytes(assembly));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash(), 0, 8);
    }

    private static void RequireTools(LinuxBoard board)
    {
        Architecture here = RuntimeInformation.OSArchitecture;
        if (!OperatingSystem.IsLinux()
            || !(here == Architecture.X64 || (here == Architecture.Arm64 && board == LinuxBoard.Arm64)))
        {
            throw new InputException(
                $".NET cannot compile for {board.Runtime} on this computer. Use Linux on x64 (WSL will do). {ElseWhere}");
        }

        ExternalTool[] tools = [Dotnet, Clang, .. here == Architecture.X64 && board == LinuxBoard.Arm64 ? CrossTools : []];
        Array.ForEach(tools, tool => tool.Require());
    }

    private static byte[] Compile(LinuxBoard board, CancellationToken cancel)
    {
        string folder = Directory.CreateTempSubdirectory("rccm-native-").FullName;
        try
        {
            Array.ForEach(ProjectFiles(), file => File.WriteAllText(Path.Combine(folder, file.Name), file.Text));
            string[] publish =
                ["publish", folder, "-r", board.Runtime, "-o", Path.Combine(folder, "out"), "-v:q", "--disable-build-servers"];

            // Whatever lies above the temporary folder has no say in the build.
            string[] alone =
            [
                "-p:ImportDirectoryBuildProps=false",
                "-p:ImportDirectoryBuildTargets=false",
                "-p:ImportDirectoryPackagesProps=false",
            ];
            File.WriteAllLines(Path.Combine(folder, "assemblies.txt"), Assemblies());
            List<string> printed = [];
            return Dotnet.Run([.. publish, .. alone], printed.Add, cancel) == 0
                ? File.ReadAllBytes(Path.Combine(folder, "out", Program))
                : throw new InputException(
                    $"{Program} could not be compiled. That needs the .NET 10 SDK, and the first time a NuGet feed for its "
                    + "native compiler. "
                    + $"{ElseWhere}\n{string.Join('\n', printed.TakeLast(20))}");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
