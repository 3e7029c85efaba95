using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Rccm.Boards.Export;
using Rccm.Control;

namespace Rccm.Boards.Tests.Export;

/// <summary>The exported C, built for a Cortex-M7 with a single-precision unit and run under QEMU.</summary>
internal sealed class CortexM7Board : IDisposable
{
    private static readonly string[] Flags =
    [
        "-mcpu=cortex-m7", "-mthumb", "-mfloat-abi=hard", "-mfpu=fpv5-sp-d16", "-O2", "-std=c99", "-ffreestanding", "-nostdlib",
        "-pedantic", "-Wall", "-Wextra", "-Wdouble-promotion", "-Wshadow", "-Werror",
    ];

    private readonly string compiler = Needs.Program("arm-none-eabi-gcc"), emulator = Needs.Program("qemu-system-arm");
    private readonly Scratch scratch = new();

    /// <summary>It is linked with no library at all, so a double, a heap or even a memcpy would fail here.</summary>
    public CortexM7Board(OnboardCertificate certificate)
    {
        IReadOnlyList<ExportedFile> files = CodeExport.Files(certificate, ExportFormat.C);
        CodeExport.Save(files, scratch.Folder);
        string support = Path.Combine(Needs.Repository, "tests", "Rccm.Boards.Tests", "Export", "CortexM7");
        Run(
            compiler,
            [.. Flags, "-r", "-o", "law.o", .. files.Select(file => file.Path).Where(path => Path.GetExtension(path) == ".c")]);
        Run(compiler, [.. Flags, "-I.", "-T", $"{support}/board.ld", "-o", "law.elf", $"{support}/harness.c", "law.o"]);

        int[] sizes = [.. Run(Needs.Program("arm-none-eabi-size"), ["law.o"]).Split('\n')[1]
            .Split('\t')[..3].Select(size => int.Parse(size, CultureInfo.InvariantCulture))];
        (FlashBytes, StaticRamBytes) = (sizes[0] + sizes[1], sizes[1] + sizes[2]);
    }

    public int FlashBytes { get; }

    public int StaticRamBytes { get; }

    /// <summary>Each call is laid out as <c>struct call</c> in the harness.</summary>
    public Outcome[] Fly(IEnumerable<float[]> calls)
    {
        File.WriteAllBytes(scratch.PathOf("calls.bin"), MemoryMarshal.AsBytes(calls.SelectMany(call => call).ToArray().AsSpan()));
        Run(
            emulator,
            ["-M", "mps2-an500", "-display", "none", "-nic", "none", "-semihosting", "-icount", "shift=0", "-kernel", "law.elf"]);
        return MemoryMarshal.Cast<byte, Outcome>(File.ReadAllBytes(scratch.PathOf("results.bin")).AsSpan()).ToArray();
    }

    public void Dispose() => scratch.Dispose();

    private string Run(string program, string[] arguments) =>
        ProcessRun.Of(new ProcessStartInfo(program, arguments) { WorkingDirectory = scratch.Folder }).Expect(0).Output;

    /// <summary><c>struct outcome</c> in the harness. Its RAM is the workspace and the deepest that the stack went.</summary>
    public readonly record struct Outcome(
        float TauDot, float PhiDot, float ThetaDot, float Energy, float Bound, float Faults,
        float Evaluations, float Instructions, float Ram)
    {
        public Vec3 Input => new(TauDot, PhiDot, ThetaDot);
    }
}
