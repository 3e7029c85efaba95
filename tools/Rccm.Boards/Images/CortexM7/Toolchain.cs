using System.Globalization;
using Rccm.Formats;

namespace Rccm.Boards.Images.CortexM7;

/// <summary>The compilers that take C# to a Cortex-M7. They work in one folder, to which all paths are relative.</summary>
internal sealed class Toolchain
{
    private const string GetGcc = "On Debian or Ubuntu: apt install gcc-arm-none-eabi libnewlib-arm-none-eabi.";
    private const int LinesOfAnError = 20;

    private static readonly string[] Processor = ["-mcpu=cortex-m7", "-mthumb", "-mfpu=fpv5-d16", "-mfloat-abi=hard"];

    private readonly ExternalTool dotnet, gcc, objcopy, ar, nm, size, ilc;
    private readonly string csc;
    private readonly CancellationToken cancel;

    /// <summary>Names everything that is missing at once, before it fetches anything.</summary>
    public Toolchain(string folder, string? searchPath, CancellationToken cancel)
    {
        this.cancel = cancel;
        dotnet = Tool("dotnet", "Install the .NET 10 SDK.");
        (gcc, objcopy, ar, nm, size) = (Gnu("gcc"), Gnu("objcopy"), Gnu("ar"), Gnu("nm"), Gnu("size"));
        string? gnu = new[] { gcc, objcopy, ar, nm, size }.Select(tool => tool.Missing).FirstOrDefault(text => text is not null);
        if (string.Join(' ', new[] { dotnet.Missing, gnu }.OfType<string>()) is { Length: > 0 } missing)
        {
            throw new InputException(missing);
        }

        // Given a file that it does not have, gcc prints the bare name.
        if (!Path.IsPathRooted(Gcc("-print-file-name=libm.a")[0]))
        {
            throw new InputException($"{gcc.Name} has no C library. {GetGcc}");
        }

        // Whatever lies above the folder has no say.
        File.WriteAllText(Path.Combine(folder, "compilers.csproj"), EmbeddedText.Read("cortex/compilers.xml"));
        Run(
            dotnet,
            [
                "msbuild", "compilers.csproj", "-restore", "-t:Locate", "-v:q", "-nodeReuse:false",
                "-p:ImportDirectoryBuildProps=false", "-p:ImportDirectoryBuildTargets=false",
                "-p:ImportDirectoryPackagesProps=false",
            ],
            "ILCompiler could not be fetched. That needs the .NET 10 SDK, and the first time a NuGet feed.");
        string[] found = File.ReadAllLines(Path.Combine(folder, "compilers.txt"));
        csc = found[0];
        ilc = Tool("ilc", $"Remove {found[1]}, and it is fetched again.") with { SearchPath = found[1] };

        ExternalTool Gnu(string name) => Tool("arm-none-eabi-" + name, GetGcc);

        ExternalTool Tool(string name, string howToGet)
        {
            var tool = new ExternalTool(name, howToGet) { WorkingFolder = folder };
            return tool with { SearchPath = searchPath ?? tool.SearchPath };
        }
    }

    /// <summary>Compiles all the C# below a folder, with no library but those that the options name.</summary>
    public void CSharp(string sources, string assembly, params string[] options) => Run(
        dotnet,
        [
            csc, "-nologo", "-noconfig", "-nostdlib", "-target:library", "-unsafe", "-optimize", "-deterministic", "-warn:0",
            "-nullable:annotations", $"-recurse:{sources}/*.cs", $"-out:{assembly}.dll", .. options,
        ]);

    /// <summary>
    /// ILCompiler knows 32-bit Arm only under Linux, but its code there is Thumb-2 with sixteen double registers, as here.
    /// With -O in place of --Ot it inlines little, and a tick takes several times as long.
    /// </summary>
    public void Native(string assembly, string core, string output) => Run(
        ilc,
        [
            $"{assembly}.dll", "-r", $"{core}.dll", "-o", output, "--systemmodule", core, "--targetos", "linux",
            "--targetarch", "arm", "--nativelib", "--Ot", "--reflectiondata", "none", "--generateunmanagedentrypoints", assembly,
        ]);

    public List<string> Gcc(params string[] arguments) => Run(gcc, [.. Processor, .. arguments]);

    /// <summary>Hides all symbols but those that match, and so lets the object be linked beside any other.</summary>
    public void Archive(string objectFile, string symbols, string archive)
    {
        if (Run(nm, ["--undefined-only", objectFile]) is [_, ..] lacking)
        {
            throw new InputException(
                "The flight code uses what the Cortex-M7 runtime does not have: "
                + $"{string.Join(", ", lacking.Select(line => line.Split(' ')[^1]))}.");
        }

        // ILCompiler marks its table of modules as writable, which would make all constants seem to need RAM.
        const string Constants = "--set-section-flags=.rodata=alloc,load,readonly,data,contents";
        Run(objcopy, ["--wildcard", $"--keep-global-symbol={symbols}", Constants, objectFile]);
        Run(ar, ["rcsD", archive, objectFile]);
    }

    /// <summary>Initialised data counts in both.</summary>
    public (int Flash, int Ram) Size(string objectFile)
    {
        int[] bytes = [.. Run(size, [objectFile])[1].Split('\t')[..3].Select(n => int.Parse(n, CultureInfo.InvariantCulture))];
        return (bytes[0] + bytes[1], bytes[1] + bytes[2]);
    }

    private List<string> Run(ExternalTool tool, string[] arguments, string? onFailure = null)
    {
        List<string> printed = [];
        return tool.Run(arguments, printed.Add, cancel) == 0
            ? printed
            : throw new InputException(
                string.Join('\n', printed.Take(LinesOfAnError).Prepend(onFailure ?? $"{tool.Name} failed on the library.")));
    }
}
