using Rccm.Boards.Export;
using Rccm.Companion.Links;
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

    /// <summary>The interop assembly of the geodesic law, whose C is written to a folder beside it.</summary>
    public const string Interop = "RccmNative";

    private const string Control = "Rccm.Control", Mavlink = "Rccm.Mavlink", Flight = "Rccm.Flight";

    /// <summary>Only the closed-form law is cheap enough for the interpreter.</summary>
    public static bool NeedsNativeLaw(Payload payload) => payload.Onboard.Flat is null;

    public static IReadOnlyList<ExportedFile> Files(Payload payload)
    {
        if (payload.Link.Kind != LinkKind.Serial)
        {
            throw new InputException(
                "A microcontroller reaches its autopilot over a UART. Use --connect serial://COM2:921600, or the like.");
        }

        IReadOnlyList<ExportedFile> export = CodeExport.Files(
            payload.Onboard, NeedsNativeLaw(payload) ? ExportFormat.Nano : ExportFormat.CSharp);
        NanoProject control =
            Library(Control), mavlink = Library(Mavlink), flight = Library(Flight) with { References = [control, mavlink] };
        NanoProject[] libraries = NeedsNativeLaw(payload)
            ?
            [
                control,
                mavlink,
                flight,
                new(Interop, [.. Below("interop/", export)]) { Attributes = ["AssemblyNativeVersion(\"1.0.0.0\")"] },
            ]
            : [control, mavlink, flight];
        ExportedFile[] mission = [.. NeedsNativeLaw(payload) ? Below("app/", export) : export, MissionSource.For(payload)];
        var program = new NanoProject(Program, [.. SourcesOf(Program), .. mission])
        {
            IsProgram = true,
            References = libraries,
            Packages = [NanoPackage.Core, .. NanoPackage.Uart],
        };

        NanoProject[] projects = [.. libraries, program];
        return
        [
            new(FileName, Solution(projects)),
            .. projects.SelectMany(project => project.Files()),
            .. export.Where(file => file.Path.StartsWith("native/", StringComparison.Ordinal)),
        ];
    }

    private static NanoProject Library(string name) =>
        new(name, [.. SourcesOf(name)])
        {
            Attributes = [$"InternalsVisibleTo(\"{Flight}\")", $"InternalsVisibleTo(\"{Program}\")"],
        };

    private static IEnumerable<ExportedFile> SourcesOf(string project) =>
        EmbeddedText.NamesBelow($"nano/{project}/")
            .Select(path => new ExportedFile(path, EmbeddedText.Read($"nano/{project}/{path}")));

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
