using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Rccm.Boards.Tests.Nano;

/// <summary>Compiles C# against nanoFramework's core library, into a folder.</summary>
internal sealed class NanoCompiler(string folder)
{
    public static string CoreLibrary { get; } = Path.Combine(AppContext.BaseDirectory, "nanoframework", "mscorlib.dll");

    /// <summary>The assemblies made so far, each after those that it needs.</summary>
    public List<string> Built { get; } = [];

    /// <summary>A source file that is compiled only for nanoFramework.</summary>
    public static string Program(string name) =>
        File.ReadAllText(Path.Combine(Needs.Repository, "tests", "Rccm.Boards.Tests", "Nano", "Programs", name));

    public string Library(string name, params string[] sources) => Compile(name, isProgram: false, [], sources, []);

    /// <summary>
    /// Builds a project and those that it refers to, from what its file says. Packages other than these are left out.
    /// </summary>
    public string Project(string path, params string[] packages)
    {
        XElement[] elements = [.. XDocument.Load(path).Descendants()];
        string Property(string name) => elements.Single(element => element.Name.LocalName == name).Value;
        IEnumerable<string> Items(string kind) => elements
            .Where(element => element.Name.LocalName == kind)
            .Select(item => Path.Combine(Path.GetDirectoryName(path)!, item.Attribute("Include")!.Value.Replace('\\', '/')));

        return Built.Contains(PathOf(Property("AssemblyName"))) ? PathOf(Property("AssemblyName")) : Compile(
            Property("AssemblyName"),
            Property("OutputType") == "Exe",
            Property("DefineConstants").Split(';')[1..],
            Items("Compile").Select(File.ReadAllText),
            [.. packages, .. Items("ProjectReference").Select(other => Project(other))]);
    }

    private string PathOf(string assembly) => Path.Combine(folder, assembly + ".dll");

    private string Compile(string name, bool isProgram, string[] symbols, IEnumerable<string> sources, string[] references)
    {
        var parsing = new CSharpParseOptions(LanguageVersion.Latest, preprocessorSymbols: symbols);
        var options = new CSharpCompilationOptions(
            isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            allowUnsafe: true,
            nullableContextOptions: NullableContextOptions.Enable);
        EmitResult result = CSharpCompilation.Create(
            name,
            sources.Select(source => CSharpSyntaxTree.ParseText(source, parsing)),
            references.Prepend(CoreLibrary).Select(reference => MetadataReference.CreateFromFile(reference)),
            options).Emit(PathOf(name));
        Assert.True(
            result.Success, string.Join('\n', result.Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error)));
        Built.Add(PathOf(name));
        return PathOf(name);
    }
}
