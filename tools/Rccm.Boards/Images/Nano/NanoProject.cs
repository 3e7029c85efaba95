using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Rccm.Boards.Export;

namespace Rccm.Boards.Images.Nano;

/// <summary>One project in the form that nanoFramework's project system builds, with paths below its own folder.</summary>
internal sealed record NanoProject(string Name, IReadOnlyList<ExportedFile> Sources)
{
    /// <summary>Tells Visual Studio that a project is nanoFramework's.</summary>
    public const string Kind = "{11A8DD76-328B-46DF-9F39-F559912D0360}";

    private const string CSharpKind = "{FAE04EC0-301F-11D3-BF4B-00C04F79EFBC}";

    private static readonly XNamespace MsBuild = "http://schemas.microsoft.com/developer/msbuild/2003";

    public bool IsProgram { get; init; }

    public IReadOnlyList<NanoProject> References { get; init; } = [];

    public IReadOnlyList<NanoPackage> Packages { get; init; } = [NanoPackage.Core];

    /// <summary>Attributes of the assembly besides its version, without their brackets.</summary>
    public IReadOnlyList<string> Attributes { get; init; } = [];

    /// <summary>Made from the name, so that writing the solution again changes nothing.</summary>
    public string Id => new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(Name)).AsSpan(0, 16)).ToString("B").ToUpperInvariant();

    /// <summary>From the solution's folder, as MSBuild writes it.</summary>
    public string ProjectPath => $@"{Name}\{Name}.nfproj";

    /// <summary>All files, with paths from the solution's folder.</summary>
    public IEnumerable<ExportedFile> Files()
    {
        ExportedFile[] sources = [.. Sources, new("Properties/AssemblyInfo.cs", AssemblyInfo())];
        ExportedFile[] files =
            [.. sources, new($"{Name}.nfproj", $"{Project(sources)}\n"), new("packages.config", $"{Config()}\n")];
        return files.Select(file => file with { Path = $"{Name}/{file.Path}" });
    }

    private static XElement Element(string name, params object[] content) => new(MsBuild + name, content);

    private static XElement Item(string kind, string include, params object[] content) =>
        Element(kind, new XAttribute("Include", include), content);

    private static XElement Default(string name, string value) =>
        Element(name, new XAttribute("Condition", $"'$({name})' == ''"), value);

    private static XElement Import(string file) => Element(
        "Import",
        new XAttribute("Project", $"$(NanoFrameworkProjectSystemPath){file}"),
        new XAttribute("Condition", $"Exists('$(NanoFrameworkProjectSystemPath){file}')"));

    private string AssemblyInfo() =>
        "using System.Reflection;\nusing System.Runtime.CompilerServices;\n\n"
        + string.Concat(Attributes.Prepend("AssemblyVersion(\"1.0.0.0\")").Select(attribute => $"[assembly: {attribute}]\n"));

    private XElement Config() => new("packages", Packages.Select(package => new XElement(
        "package", new XAttribute("id", package.Id), new XAttribute("version", package.Version),
        new XAttribute("targetFramework", "netnano1.0"))));

    private XElement Project(ExportedFile[] sources) => Element(
        "Project",
        new XAttribute("ToolsVersion", "Current"),
        new XAttribute("DefaultTargets", "Build"),
        Element("PropertyGroup", Default("NanoFrameworkProjectSystemPath", @"$(MSBuildExtensionsPath)\nanoFramework\v1.0\")),
        Import("NFProjectSystem.Default.props"),
        Properties(),
        Import("NFProjectSystem.props"),
        Element("ItemGroup", sources.Select(source => Item("Compile", source.Path.Replace('/', '\\')))),
        Element("ItemGroup", Packages.Select(package => Item(
            "Reference", package.Assembly,
            Element("HintPath", $@"..\packages\{package.Id}.{package.Version}\lib\{package.Assembly}.dll")))),
        Element(
            "ItemGroup",
            References.Select(other => Item("ProjectReference", $@"..\{other.ProjectPath}")),
            Item("None", "packages.config")),
        Import("NFProjectSystem.CSharp.targets"),
        Element("ProjectExtensions", Element("ProjectCapabilities", Element("ProjectConfigurationsDeclaredAsItems"))));

    private XElement Properties() => Element(
        "PropertyGroup",
        Element("ProjectTypeGuids", $"{Kind};{CSharpKind}"),
        Element("ProjectGuid", Id),
        Element("OutputType", IsProgram ? "Exe" : "Library"),
        Element("RootNamespace", Name),
        Element("AssemblyName", Name),
        Element("FileAlignment", "512"),
        Element("TargetFrameworkVersion", "v1.0"),
        Element("DefineConstants", "$(DefineConstants);NANOFRAMEWORK"),
        Element("LangVersion", "latest"),
        Element("Nullable", "enable"),
        Element("AllowUnsafeBlocks", "true"),
        new XComment(" In every configuration: unoptimised code is much slower on the interpreter. "),
        Element("Optimize", "true"));
}
