using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Rccm.Boards.Export;
using Rccm.Formats.Text;

namespace Rccm.Boards.Images.CortexM7;

/// <summary>
/// The flight code and one mission as a static library for a Cortex-M7. It is the portable C#, compiled by .NET's own native
/// compiler against a core library of ours, from sources that this assembly carries.
/// </summary>
internal sealed record FlightLibrary(byte[] Archive, string Header, uint Fingerprint, int FlashBytes, int RamBytes)
{
    public const string FileName = "librccm.a";

    /// <summary>The folder of the reference firmware, beside the library.</summary>
    public const string FirmwareFolder = "firmware";

    /// <summary>The core library has the name of .NET's, so that <see cref="Arena"/> can run the code there.</summary>
    private const string Core = "System.Runtime", Flight = "Flight";

    /// <summary>Each begins with an rccm_flight_, and all that they do not reach is left out.</summary>
    private static readonly string[] Functions = ["start", "receive", "tick", "transmit", "get_status", "hand_over", "abort"];

    public static IEnumerable<ExportedFile> ReferenceFirmware => In(FirmwareFolder, EmbeddedText.FilesBelow("cortex/Reference/"));

    /// <summary>All that is compiled.</summary>
    public static IEnumerable<ExportedFile> Sources(Payload payload) =>
    [
        .. In(Core, EmbeddedText.FilesBelow("cortex/Core/")),
        .. In(Flight, EmbeddedText.FilesBelow("cortex/Library/")),
        .. In(Flight, [.. CodeExport.Files(payload.Proved, ExportFormat.CSharp), MissionSource.For(payload)]),
        .. In(Flight, EmbeddedText.FilesBelow("portable/")),
    ];

    /// <param name="payload">What is flown.</param>
    /// <param name="cancel">Ends the compilers.</param>
    /// <param name="sources">To compile in place of <see cref="Sources"/>.</param>
    /// <param name="searchPath">Where the compilers are, if not on the PATH.</param>
    public static FlightLibrary Compile(
        Payload payload, CancellationToken cancel, IEnumerable<ExportedFile>? sources = null, string? searchPath = null)
    {
        payload.RequireUart();
        string folder = Directory.CreateTempSubdirectory("rccm-cortex-").FullName;
        try
        {
            var tools = new Toolchain(folder, searchPath, cancel);
            ExportedFile[] files = [.. sources ?? Sources(payload)];
            uint fingerprint = BinaryPrimitives.ReadUInt32BigEndian(
                SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(files.Select(file => file.Text)))));
            foreach (ExportedFile file in files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, file.Path))!);
                File.WriteAllText(Path.Combine(folder, file.Path), file.Text);
            }

            tools.CSharp(Core, Core, "-runtimemetadataversion:v4.0.30319");
            string symbols = payload.Settings.Guide is null ? "CORTEX_M,WITHOUT_GUIDE" : "CORTEX_M";
            tools.CSharp(Flight, Flight, $"-r:{Core}.dll", $"-define:{symbols}");
            tools.Native(Flight, Core, "managed.o");
            string header = FlightHeader.Write(payload, fingerprint, Arena.BytesFor(Path.Combine(folder, $"{Flight}.dll")));
            File.WriteAllText(Path.Combine(folder, Flight, FlightHeader.FileName), header);
            Link(tools, "rccm.o");
            tools.Archive("rccm.o", "rccm_flight_*", FileName);
            (int flash, int ram) = tools.Size("rccm.o");
            return new(File.ReadAllBytes(Path.Combine(folder, FileName)), header, fingerprint, flash, ram);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>Writes the library and its header.</summary>
    public void Save(string folder)
    {
        // One image's header must not be left beside another's library.
        AtomicFile.EnsureWritable(Path.Combine(folder, FlightHeader.FileName));
        AtomicFile.Write(Path.Combine(folder, FileName), stream => stream.Write(Archive));
        AtomicFile.WriteAllText(Path.Combine(folder, FlightHeader.FileName), Header);
    }

    /// <summary>One object, with its own copy of the little that it needs of the C library.</summary>
    private static void Link(Toolchain tools, string output) => tools.Gcc(
    [
        "-std=c11", "-O2", "-ffunction-sections", "-r", "-nostdlib", "-T", $"{Flight}/library.ld", "-Wl,--gc-sections",
        .. Functions.Select(name => $"-Wl,-u,rccm_flight_{name}"),
        $"{Flight}/rccm_flight.c", $"{Flight}/runtime.c", "managed.o", "-lm", "-lc", "-lgcc", "-o", output,
    ]);

    private static IEnumerable<ExportedFile> In(string folder, IEnumerable<ExportedFile> files) =>
        files.Select(file => file with { Path = $"{folder}/{file.Path}" });
}
