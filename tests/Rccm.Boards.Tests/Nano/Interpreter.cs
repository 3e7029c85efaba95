using System.Buffers.Binary;
using System.Globalization;
using Rccm.Boards.Export;
using Rccm.Boards.Images;
using Rccm.Boards.Images.CortexM7;
using Rccm.Boards.Images.Nano;

namespace Rccm.Boards.Tests.Nano;

/// <summary>What the interpreter sent on one tick, and how long that took on this computer.</summary>
internal sealed record InterpretedTick(byte[] Sent, long Micros);

/// <summary>nanoFramework's own converter and interpreter, which are not packaged and must be named in the environment.</summary>
internal sealed class Interpreter(Scratch scratch)
{
    /// <summary>The interpreter has no input but assemblies, and each holds under 64 kB of constants.</summary>
    private const int ReelBytes = 48_000;

    private const string Managed = "var settings = ExportedMission.Settings(); "
        + "new FlightHost(ExportedMission.CreateLoop(settings), settings, replay, replay).Run();";

    private const string Native = "if (RccmFlight.Flight.Fingerprint() == ExportedLink.Fingerprint && RccmFlight.Flight.Start()) "
        + "new NativeHost(replay, replay, ExportedLink.PeriodMicros).Run();";

    private readonly string converter = Needs.Variable("RCCM_NANO_MDP");

    /// <summary>Runs the managed image of a payload on the bytes that arrived at each tick.</summary>
    public InterpretedTick[] Replay(Payload payload, IEnumerable<byte[]> heard)
    {
        string interpreter = Needs.Variable("RCCM_NANO_CLR");
        CodeExport.Save(NanoSolution.Files(payload), scratch.Folder);
        return Ticks(ProcessRun.Of(interpreter, Build("Board/Program.cs", Managed, heard)));
    }

    /// <summary>
    /// The same with the native loop, in an interpreter that is built for Thumb-2 and linked with the very library that a board
    /// gets. It also returns the instructions that were run outside that library, from each tick to the next.
    /// </summary>
    public (InterpretedTick[] Ticks, int[] Instructions) ReplayNatively(Payload payload, IEnumerable<byte[]> heard)
    {
        string linker = Needs.Variable("RCCM_NANO_LINK"), emulator = Needs.Program("qemu-arm"), cc = Needs.Program("cc");
        string native = scratch.PathOf(NanoSolution.NativeFolder), program = scratch.PathOf("nanoclr");
        var library = FlightLibrary.Compile(payload, CancellationToken.None);
        library.Save(native);
        IReadOnlyList<ExportedFile> files = NanoSolution.ForNativeLoop(payload, library.Fingerprint);
        CodeExport.Save(files, scratch.Folder);
        string[] assemblies = Build("Interop/Program.cs", Native, heard);

        // Our stub goes over the generated one. In place of the board's clock, it counts a period for each tick.
        ExportedFile stub = files.Single(file => file.Path.EndsWith(".cpp", StringComparison.Ordinal));
        scratch.Write(stub.Path, "static long long ticks;\n" + stub.Text
            .Replace("HAL_Time_CurrentTime()", "10 * ticks * RCCM_FLIGHT_PERIOD_MICROS")
            .Replace("rccm_flight_tick();", "rccm_flight_tick(); ticks++;"));
        ProcessRun.Of(linker, native, program).Expect(0);

        string plugin = scratch.PathOf("count.so"), counts = scratch.PathOf("counts");
        ProcessRun.Of(cc, "-O2", "-shared", "-fPIC", "-o", plugin, $"{Needs.Repository}/tests/Rccm.Boards.Tests/Nano/count.c")
            .Expect(0);
        string[] symbols = ProcessRun.Of("arm-none-eabi-nm", program).Expect(0).Output.Split('\n');
        string At(string name) => symbols.Single(line => line.EndsWith(' ' + name, StringComparison.Ordinal))[..8];
        string counting =
            $"{plugin},from={At("rt_code_start")},to={At("rt_code_end")},tick={At("rccm_flight_tick")},out={counts}";
        InterpretedTick[] ticks = Ticks(ProcessRun.Of(emulator, ["-cpu", "max", "-plugin", counting, program, .. assemblies]));
        return (ticks, [.. File.ReadLines(counts).Skip(1).Select(line => int.Parse(line, CultureInfo.InvariantCulture))]);
    }

    /// <summary>Compiles and converts the solution, with a replay as its program, and returns all that must be loaded.</summary>
    private string[] Build(string program, string flight, IEnumerable<byte[]> heard)
    {
        var compiler = new NanoCompiler(scratch.Folder);
        string[] reels = [.. Reels(heard).Select((bytes, i) => compiler.Library(
            $"Reel{i}",
            $"public static class Reel{i} {{ public static byte[] Bytes() => new byte[] {{ {string.Join(',', bytes)} }}; }}"))];
        string cases = string.Concat(reels.Select((_, i) => $"{i} => Reel{i}.Bytes(), "));

        scratch.Write($"Rccm.Nano/{program}", NanoCompiler.Program("Replay.cs"));
        scratch.Write("Rccm.Nano/Board/UartPort.cs", $$"""
            namespace Rccm.Nano;
            static class Tape
            {
                public static byte[] Reel(int i) => i switch { {{cases}}_ => null! };
                public static void Fly(Replay replay) { {{flight}} }
            }
            """);
        compiler.Project(scratch.PathOf("Rccm.Nano/Rccm.Nano.nfproj"), reels);

        const string Interop = NanoSolution.LoopInterop;
        string[] all = [NanoCompiler.CoreLibrary, .. compiler.Built];
        string[] hints = [.. all.SelectMany(path => new[] { "-loadHints", Path.GetFileNameWithoutExtension(path), path })];
        IEnumerable<string> Job(string path) =>
        [
            "-parse", path, "-compile", Path.ChangeExtension(path, "pe"), "false",
            .. Path.GetFileNameWithoutExtension(path) == Interop
                ? ["-generateskeleton", Path.Combine(scratch.Folder, NanoSolution.NativeFolder), Interop, Interop, "false"]
                : Array.Empty<string>(),
        ];
        ProcessRun.Of(converter, [.. hints, .. compiler.Built.SelectMany(Job)]).Expect(0);
        return [.. all.Select(path => Path.ChangeExtension(path, "pe"))];
    }

    private static InterpretedTick[] Ticks(ProcessRun run)
    {
        string[] lines = run.Expect(0).Output.ReplaceLineEndings("\n").Split('\n');
        Assert.True(lines.Contains("done"), string.Join('\n', lines.TakeLast(20)));
        return
        [
            .. from line in lines
               let words = line.Split(' ')
               where words[0] == "tick"
               select new InterpretedTick(
                   Convert.FromHexString(words[2].Replace("-", "")), long.Parse(words[1], CultureInfo.InvariantCulture)),
        ];
    }

    /// <summary>Each tick is its length in two bytes, and its bytes.</summary>
    private static IEnumerable<List<byte>> Reels(IEnumerable<byte[]> ticks)
    {
        List<byte> reel = [];
        byte[] length = new byte[sizeof(ushort)];
        foreach (byte[] tick in ticks)
        {
            if (reel.Count > ReelBytes)
            {
                yield return reel;
                reel = [];
            }

            BinaryPrimitives.WriteUInt16LittleEndian(length, (ushort)tick.Length);
            reel.AddRange([.. length, .. tick]);
        }

        yield return reel;
    }
}
