using System.Diagnostics;
using System.Globalization;
using Rccm.Boards.Export;
using Rccm.Boards.Images;
using Rccm.Boards.Images.CortexM7;

namespace Rccm.Boards.Tests.CortexM7;

/// <summary>An image's reference firmware, built by its own Makefile for QEMU's board, with lockstep.c linked in.</summary>
internal sealed class Firmware : IDisposable
{
    private readonly Scratch scratch = new();

    public Firmware(Payload payload, IEnumerable<ExportedFile>? sources = null)
    {
        Payload = payload;
        Library = FlightLibrary.Compile(payload, CancellationToken.None, sources);
        Library.Save(scratch.Folder);
        CodeExport.Save([.. FlightLibrary.ReferenceFirmware], scratch.Folder);

        // The sizes are those of the firmware as a user makes it.
        Make("-Werror");
        int[] sizes = [.. Run("arm-none-eabi-size", Path).Split('\n')[1]
            .Split('\t')[..3].Select(size => int.Parse(size, CultureInfo.InvariantCulture))];
        (FlashBytes, RamBytes) = (sizes[0] + sizes[1], sizes[1] + sizes[2]);
        File.Move(Path, PlainPath);

        File.Copy($"{Needs.Repository}/tests/Rccm.Boards.Tests/CortexM7/lockstep.c", $"{Folder}/lockstep.c");
        Make("-Werror lockstep.c -Wl,--wrap=cortex_wait_until,--wrap=link_arrived,--wrap=link_write");
    }

    public Payload Payload { get; }

    public FlightLibrary Library { get; }

    public string Path => $"{Folder}/mps2-an500.elf";

    /// <summary>The firmware with nothing linked in.</summary>
    public string PlainPath => $"{Folder}/plain.elf";

    public int FlashBytes { get; }

    /// <summary>With the whole stack that it sets aside.</summary>
    public int RamBytes { get; }

    private string Folder => scratch.PathOf(FlightLibrary.FirmwareFolder);

    /// <summary>Skips the test unless a firmware can be built and run.</summary>
    public static void Require()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        Array.ForEach(["arm-none-eabi-gcc", "make", "qemu-system-arm"], name => Needs.Program(name));
    }

    public void Dispose() => scratch.Dispose();

    private void Make(string extra) => Run("make", $"EXTRA={extra}");

    private string Run(string program, string argument) =>
        ProcessRun.Of(new ProcessStartInfo(program, [argument]) { WorkingDirectory = Folder }).Expect(0).Output;
}
