using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Rccm.Cli.Tests.Architecture;

/// <summary>
/// The walls between projects. They are checked on what was compiled, since a reference lets in all that lies below it.
/// </summary>
public sealed partial class WallTests
{
    /// <summary>What each assembly may use besides .NET itself. Ours are named without "Rccm.".</summary>
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Control"] = "",
        ["Mavlink"] = "",
        ["Flight"] = "Control Mavlink",
        ["Formats"] = "Control Mavlink Flight Sep Tomlyn",
        ["rccm-flight"] = "Control Mavlink Flight Formats Iot.Device.Bindings UnitsNet",

        ["Sdp"] = "",
        ["Synthesis"] = "Control Flight Formats Sdp MathNet.Numerics",
        ["Planning"] = "Control Flight Formats NetTopologySuite",

        // With the flight code's vectors or rotations, a frame error could cancel itself.
        ["Sim"] = "Mavlink Formats",

        ["Guiding"] = "Control Mavlink Flight Formats Planning",
        ["Records"] = "Control Mavlink Flight Formats Planning",
        ["Trials"] = "Control Mavlink Flight Formats rccm-flight Planning Guiding Sim Records",
        ["Reports"] = "Control Mavlink Flight Formats Planning Records OxyPlot",
        ["Calibration"] = "Control Mavlink Flight Formats Planning Records MathNet.Numerics",
        ["Boards"] = "Control Flight Formats rccm-flight",
        ["Reproduction"] = "Control Formats Synthesis Planning Trials Reports",
        ["rccm"] = "Control Flight Formats rccm-flight Sdp Synthesis Planning Sim Records Trials Reports Calibration Boards "
            + "Guiding Reproduction Spectre.Console",
    };

    public static TheoryData<string> Shipped =>
    [
        .. Directory.EnumerateFiles(AppContext.BaseDirectory, "*.dll").Select(Path.GetFileNameWithoutExtension).OfType<string>()
            .Where(name => name.StartsWith("rccm", StringComparison.OrdinalIgnoreCase) && !IsACheck(name)),
    ];

    public static TheoryData<string> FirmwareProjects =>
        [.. Directory.EnumerateFiles(Firmware, "*.csproj", SearchOption.AllDirectories).Select(InFirmware)];

    private static string Firmware => Path.Combine(Needs.Repository, "firmware");

    [Theory]
    [MemberData(nameof(Shipped))]
    public void An_assembly_uses_only_what_it_may(string name) => Assert.All(
        Assembly.Load(name).GetReferencedAssemblies().Select(used => used.Name!).Where(used => used.Split('.')[0] != "System"),
        used => Assert.True(Allows(name, used), $"{name} may not use {used}."));

    [Theory]
    [MemberData(nameof(Shipped))]
    public void Internals_are_shown_only_to_those_that_may_use_them(string name) => Assert.All(
        Assembly.Load(name).GetCustomAttributes<InternalsVisibleToAttribute>().Select(grant => grant.AssemblyName),
        friend => Assert.True(IsACheck(friend) || Allows(friend, name), $"{friend} may not see into {name}."));

    [Theory]
    [MemberData(nameof(FirmwareProjects))]
    public void Firmware_takes_no_code_from_outside_its_folder(string project)
    {
        string path = Path.Combine(Firmware, project);
        XDocument file = XDocument.Load(path);
        IEnumerable<string> Included(string kind) =>
            file.Descendants(kind).SelectMany(item => item.Attribute("Include")?.Value.Split(';') ?? []);

        Assert.DoesNotContain(
            Included("ProjectReference").Concat(Included("Compile")),
            item => InFirmware(Path.Combine(Path.GetDirectoryName(path)!, item)).StartsWith("..", StringComparison.Ordinal));
        Assert.DoesNotContain(Included("PackageReference"), package => package.StartsWith("MathNet", StringComparison.Ordinal));
    }

    [Fact]
    public void The_prover_uses_nothing_of_the_solver()
    {
        string[] sources = Directory.GetFiles(
            Path.Combine(Needs.Repository, "offline-synthesis", "Rccm.Synthesis", "Proof"), "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(sources);
        Assert.DoesNotContain(sources, source => SolverNamespace().IsMatch(File.ReadAllText(source)));
    }

    private static bool Allows(string user, string used) =>
        MayUse.GetValueOrDefault(Short(user), "").Split(' ').Contains(Short(used));

    private static string Short(string assembly) => assembly.Replace("Rccm.", "", StringComparison.Ordinal);

    private static bool IsACheck(string assembly) => assembly.Split('.')[^1] is "Tests" or "Fuzz" or "Benchmarks";

    private static string InFirmware(string path) => Path.GetRelativePath(Firmware, path);

    [GeneratedRegex(@"\b(Design|Sdp|MathNet)(\.[A-Z]|;)")]
    private static partial Regex SolverNamespace();
}
