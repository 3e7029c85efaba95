using System.Buffers.Binary;
using System.Globalization;
using Rccm.Boards.Export;
using Rccm.Boards.Images;
using Rccm.Boards.Images.Nano;

namespace Rccm.Boards.Tests.Nano;

/// <summary>What the interpreter sent on one tick, and how long that took on this computer.</summary>
internal sealed record InterpretedTick(byte[] Sent, long Micros);

/// <summary>nanoFramework's own converter and interpreter, which are not packaged and must be named in the environment.</summary>
internal sealed class Interpreter(Scratch scratch)
{
    /// <summary>The interpreter has no input but assemblies, and each holds under 64 kB of constants.</summary>
    private const int ReelBytes = 48_000;

    private readonly string interpreter = Needs.Variable("RCCM_NANO_CLR"), converter = Needs.Variable("RCCM_NANO_MDP");

    /// <summary>Runs the image of a payload on the bytes that arrived at each tick.</summary>
    public InterpretedTick[] Replay(Payload payload, IEnumerable<byte[]> heard)
    {
        var compiler = new NanoCompiler(scratch.Folder);
        string[] reels = [.. Reels(heard).Select((bytes, i) => compiler.Library(
            $"Reel{i}",
            $"public static class Reel{i} {{ public static byte[] Bytes() => new byte[] {{ {string.Join(',', bytes)} }}; }}"))];
        string cases = string.Concat(reels.Select((_, i) => $"{i} => Reel{i}.Bytes(), "));

        CodeExport.Save(NanoSolution.Files(payload), scratch.Folder);
        scratch.Write("Rccm.Nano/Board/Program.cs", NanoCompiler.Program("Replay.cs"));
        scratch.Write(
            "Rccm.Nano/Board/UartPort.cs",
            $"static class Tape {{ public static byte[] Reel(int i) => i switch {{ {cases}_ => null! }}; }}");
        compiler.Project(scratch.PathOf("Rccm.Nano/Rccm.Nano.nfproj"), reels);

        string[] lines = Run(compiler.Built);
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

    private string[] Run(List<string> assemblies)
    {
        string[] all = [NanoCompiler.CoreLibrary, .. assemblies];
        string[] hints = [.. all.SelectMany(path => new[] { "-loadHints", Path.GetFileNameWithoutExtension(path), path })];
        string[] jobs =
            [.. assemblies.SelectMany(path => new[] { "-parse", path, "-compile", Path.ChangeExtension(path, "pe"), "false" })];
        ProcessRun.Of(converter, [.. hints, .. jobs]).Expect(0);
        return ProcessRun.Of(interpreter, all.Select(path => Path.ChangeExtension(path, "pe")))
            .Expect(0).Output.ReplaceLineEndings("\n").Split('\n');
    }
}
