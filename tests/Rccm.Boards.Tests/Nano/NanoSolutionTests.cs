using System.Reflection;
using Rccm.Boards.Export;
using Rccm.Boards.Images;
using Rccm.Boards.Images.Nano;
using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Formats;

namespace Rccm.Boards.Tests.Nano;

public sealed class NanoSolutionTests
{
    [Theory]
    [InlineData("flat", 4)]
    [InlineData("flight", 5)]
    public void The_solution_compiles_for_nanoFramework_and_holds_nothing_that_it_cannot_run(string certificate, int projects)
    {
        using var scratch = new Scratch();
        Payload payload =
            Payloads.Nano(certificate) with { Plan = Plan(NanoSolution.MostPieces, NanoSolution.MostCoefficients) };
        CodeExport.Save(NanoSolution.Files(payload), scratch.Folder);
        string uart = new NanoCompiler(scratch.Folder).Library("System.IO.Ports", NanoCompiler.Program("SerialPort.cs"));
        var compiler = new NanoCompiler(scratch.Folder);

        compiler.Project(scratch.PathOf("Rccm.Nano/Rccm.Nano.nfproj"), uart);

        Assert.Equal(projects, compiler.Built.Count);
        Assert.All(compiler.Built.SelectMany(IlScan.Faults), Assert.Fail);
        string solution = File.ReadAllText(scratch.PathOf(NanoSolution.FileName));
        Assert.All(compiler.Built, built => Assert.Contains($"\\{Path.GetFileNameWithoutExtension(built)}.nfproj\"", solution));
        Assert.Equal(projects == 5, File.Exists(scratch.PathOf("native/rccm_tables.c")));
    }

    [Fact]
    public void The_solution_for_the_native_loop_compiles_with_none_of_the_flight_code()
    {
        using var scratch = new Scratch();
        CodeExport.Save(NanoSolution.ForNativeLoop(Payloads.Nano("flight"), fingerprint: 0xF1234567), scratch.Folder);
        string uart = new NanoCompiler(scratch.Folder).Library("System.IO.Ports", NanoCompiler.Program("SerialPort.cs"));
        var compiler = new NanoCompiler(scratch.Folder);

        compiler.Project(scratch.PathOf("Rccm.Nano/Rccm.Nano.nfproj"), uart);

        Assert.Equal([NanoSolution.LoopInterop, NanoSolution.Program], compiler.Built.Select(Path.GetFileNameWithoutExtension));
        Assert.All(compiler.Built.SelectMany(IlScan.Faults), Assert.Fail);
    }

    [Fact]
    public void The_solution_names_the_core_library_that_the_tests_compile_against() =>
        Assert.Equal(NanoPackage.Core.Version, AssemblyName.GetAssemblyName(NanoCompiler.CoreLibrary).Version!.ToString(3));

    [Theory]
    [InlineData(NanoSolution.MostPieces + 1, 2000)]
    [InlineData(100, NanoSolution.MostCoefficients + 400)]
    public void A_plan_that_does_not_fit_an_assembly_is_refused(int pieces, int coefficients) => Assert.Contains(
        "holds at most",
        Assert.Throws<InputException>(
            () => NanoSolution.Files(Payloads.Nano("flat") with { Plan = Plan(pieces, coefficients) })).Message);

    [Fact]
    public void A_link_that_is_no_UART_is_refused() => Assert.Contains(
        "serial://",
        Assert.Throws<InputException>(
            () => NanoSolution.Files(Payloads.Nano("flat") with { Link = LinkAddress.Parse("udpin://:0") })).Message);

    private static Trajectory Plan(int pieces, int coefficients)
    {
        var random = new Random(1);
        double[] Axis() => [.. Enumerable.Range(0, coefficients / pieces / 4).Select(_ => random.NextDouble())];
        return new([.. Enumerable.Range(0, pieces).Select(_ => new TrajectoryPiece(1, Axis(), Axis(), Axis(), Axis()))]);
    }
}
