namespace Rccm.Boards.Tests.Nano;

public sealed class IlScanTests
{
    private static readonly string[] Found = Scan(
        NanoCompiler.Program("Unrunnable.cs"),
        File.ReadAllText($"{Needs.Repository}/firmware/Rccm.Nano/Compiler/InAttribute.cs"));

    [Theory]
    [InlineData("GenericClass`1: generics")]
    [InlineData("DerivedFromGeneric: generics")]
    [InlineData("Unrunnable.GenericField: generics")]
    [InlineData("Unrunnable.GenericMethod: generics")]
    [InlineData("Unrunnable.GenericCall: generics")]
    [InlineData("Unrunnable.GenericObject: generics")]
    [InlineData("Unrunnable.RectangularField: rectangular array")]
    [InlineData("Unrunnable.RectangularArray: rectangular array")]
    [InlineData("Unrunnable.RectangularParameter: rectangular array")]
    [InlineData("Unrunnable.StackAlloc: stackalloc")]
    [InlineData("Unrunnable.Fixed: fixed")]
    [InlineData("Unrunnable.Bits: pointer")]
    [InlineData("Unrunnable.ReadOnlyElement: ref readonly return")]
    [InlineData("Unrunnable.CheckedSum: checked arithmetic, which is not checked")]
    [InlineData("Unrunnable.CheckedCast: checked arithmetic, which is not checked")]
    [InlineData("Unrunnable.FunctionPointer: function pointer")]
    [InlineData("Unrunnable.FunctionPointer: unsupported instruction calli")]
    [InlineData("Unrunnable.VariableArguments: unsupported instruction mkrefany")]
    public void The_scan_names_what_compiles_and_cannot_run(string fault) => Assert.Contains(fault, Found);

    [Fact]
    public void The_scan_passes_what_the_interpreter_can_run() =>
        Assert.DoesNotContain(Found, fault => fault.StartsWith("Runnable", StringComparison.Ordinal));

    [Fact]
    public void The_scan_finds_an_assembly_with_too_much_code()
    {
        // Each argument is a constant of nine bytes, and each call five more.
        string calls = string.Concat(Enumerable.Repeat("F(0.5, 0.5, 0.5, 0.5);", (IlScan.MostCodeBytes / 41) + 1));
        string source = $"class Large {{ static void F(double a, double b, double c, double d) {{ {calls} }} }}";

        Assert.Contains("too much code", Assert.Single(Scan(source)));
    }

    private static string[] Scan(params string[] sources)
    {
        using var scratch = new Scratch();
        return IlScan.Faults(new NanoCompiler(scratch.Folder).Library("Sample", sources));
    }
}
