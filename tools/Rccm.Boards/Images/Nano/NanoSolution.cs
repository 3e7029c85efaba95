using Rccm.Boards.Export;
using Rccm.Formats;

namespace Rccm.Boards.Images.Nano;

/// <summary>
/// The flight code and one mission as a nanoFramework solution. It has several projects because an assembly holds at most
/// 64 kB of instructions.
/// </summary>
internal static class NanoSolution
{
    public const string Program = "Rccm.Nano";
    public const string FileName = Program + ".sln";

    /// <summary>The interop assemblies of the geodesic law and of the whole loop.</summary>
    public const string Interop = "RccmNative", LoopInterop = "RccmFlight";

    /// <summary>The folder of what the firmware must be built with.</summary>
    public const string NativeFolder = "native";

    /// <summary>An assembly holds 64 kB of constants and 64 kB of instructions. Such a plan takes up to half of either.</summary>
    public const int MostCoefficients = 4000, MostPieces = 200;

    private const string NativeVersion = "AssemblyNativeVersion(\"1.0.0.0\")";
    private const string Control = "Rccm.Control", Mavlink = "Rccm.Mavlink", Flight = "Rccm.Flight";

    /// <summary>Only the closed-form law is cheap enough for the interpreter.</summary>
    public static bool NeedsNativeLaw(Payload payload) => payload.Onboard.Flat is null;

    public static IReadOnlyList<ExportedFile> Files(Payload payload)
    {
        payload.RequireUart();
        (int pieces, int coefficients) = (payload.Plan.PieceCount, MissionSource.Coefficients(payload.Plan));
        if (pieces > MostPieces || coefficients > MostCoefficients)
        {
            throw new InputException(
                $"The plan has {pieces} pieces and {coefficients} coefficients, and a nanoFramework program holds at most "
                + $"{MostPieces} and {MostCoefficients}. Shorten it, or use a Linux board.");
        }

        IReadOnlyList<ExportedFile> export = CodeExport.Files(
            payload.Proved, NeedsNativeLaw(payload) ? ExportFormat.Nano : ExportFormat.CSharp);
        NanoProject control =
            Library(Control), mavlink = Library(Mavlink), flight = Library(Flight) with { References = [control, mavlink] };
        NanoProject[] libraries = NeedsNativeLaw(payload)
            ? [control, mavlink, flight, new(Interop, [.. Below("interop/", export)]) { Attributes = [NativeVersion] }]
            : [control, mavlink, flight];
        ExportedFile[] mission = NeedsNativeLaw(payload)
            ? [.. Below("app/", export), MissionSource.For(payload, "new NativeLaw()")]
            : [.. export, MissionSource.For(payload)];
        return
        [
            .. Around(libraries, [.. Host("Board/", "Host/"), .. mission]),
            .. export.Where(file => file.Path.StartsWith($"{NativeFolder}/", StringComparison.Ordinal)),
        ];
    }

    /// <summary>A solution that only moves bytes, for a firmware that has the native library with this fingerprint.</summary>
    public static IReadOnlyList<ExportedFile> ForNativeLoop(Payload payload, uint fingerprint)
    {
        const string Stub = $"{LoopInterop}_{LoopInterop}_Flight.cpp";
        NanoProject interop = new(LoopInterop, [.. Host("Interop/Flight.cs")]) { Attributes = [NativeVersion] };
        IEnumerable<ExportedFile> host =
            Host("Interop/Program", "Interop/NativeHost", "Board/UartPort", "Host/Beat", "Host/BoardClock", "Host/I");
        return
        [
            .. Around([interop], [.. host, MissionSource.LinkFor(payload, fingerprint)]),
            new($"{NativeFolder}/{Stub}", EmbeddedText.Read($"nano/Interop/{Stub}")),
        ];
    }

    private static IEnumerable<ExportedFile> Around(NanoProject[] libraries, ExportedFile[] sources)
    {
        var program = new NanoProject(Program, sources)
        {
            IsProgram = true,
            References = libraries,
            Packages = [NanoPackage.Core, .. NanoPackage.Uart],
        };

        NanoProject[] projects = [.. libraries, program];
        return [new(FileName, Solution(projects)), .. projects.SelectMany(project => project.Files())];
    }

    private static NanoProject Library(string name) =>
        new(name, [.. EmbeddedText.FilesBelow($"portable/{name}/"), .. name == Control ? Host("Compiler/") : []])
        {
            Attributes = [$"InternalsVisibleTo(\"{Flight}\")", $"InternalsVisibleTo(\"{Program}\")"],
        };

    /// <summary>The files of Rccm.Nano whose paths begin so.</summary>
    private static IEnumerable<ExportedFile> Host(params string[] beginnings) => EmbeddedText.FilesBelow("nano/")
        .Where(file => beginnings.Any(beginning => file.Path.StartsWith(beginning, StringComparison.Ordinal)));

    private static IEnumerable<ExportedFile> Below(string folder, IEnumerable<ExportedFile> files) => files
        .Where(file => file.Path.StartsWith(folder, StringComparison.Ordinal))
        .Select(file => file with { Path = file.Path[folder.Length..] });

    private static string Solution(NanoProject[] projects)
    {
        const string Release = "Release|Any CPU";
        string[] roles = ["ActiveCfg", "Build.0", "Deploy.0"];
        string[] lines =
        [
            "Microsoft Visual Studio Solution File, Format Version 12.00",
            .. projects.Reverse().Select(each =>
                $"Project(\"{NanoProject.Kind}\") = \"{each.Name}\", \"{each.ProjectPath}\", \"{each.Id}\"\nEndProject"),
            "Global",
            "\tGlobalSection(SolutionConfigurationPlatforms) = preSolution",
            $"\t\t{Release} = {Release}",
            "\tEndGlobalSection",
            "\tGlobalSection(ProjectConfigurationPlatforms) = postSolution",
            .. projects.SelectMany(each => roles.Select(role => $"\t\t{each.Id}.{Release}.{role} = {Release}")),
            "\tEndGlobalSection",
            "EndGlobal\n",
        ];
        return string.Join('\n', lines);
    }
}
