using System.Globalization;
using Rccm.Boards.Export;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Onboard;

namespace Rccm.Boards.Tests.Export;

/// <summary>
/// Exports are built with the portable sources as nanoFramework sees them: with the scalar kernels and our own mathematics.
/// </summary>
public sealed class ExportedCSharpTests : IDisposable
{
    /// <summary>Stands in for the interop assembly, and reaches the same C through a shared library.</summary>
    private const string Interop = """
        using System.Runtime.InteropServices;
        namespace RccmNative;
        static class Law
        {
            record struct Result(float Energy, int Faults, int Evaluations);
            static readonly float[] Work = new float[4096];
            [DllImport("law")] static extern Result rccm_control(float[] work, float[] x, float[] r, float[] v, float[] u);
            [DllImport("law")] static extern Result rccm_bound(float[] work, float[] x, float[] r);
            [DllImport("law")] static extern void rccm_reset(float[] work);
            static int Report(Result r, float[] result) { (result[3], result[4]) = (r.Energy, r.Evaluations); return r.Faults; }
            public static int Control(float[] x, float[] r, float[] v, float[] result) =>
                Report(rccm_control(Work, x, r, v, result), result);
            public static int Bound(float[] x, float[] r, float[] result) => Report(rccm_bound(Work, x, r), result);
            public static void Reset() => rccm_reset(Work);
            public static uint Fingerprint() => Rccm.Control.ExportedCertificate.Fingerprint;
        }
        """;

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void The_constants_with_the_scalar_twins_give_the_same_commands(string name)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        OnboardCertificate certificate = Proved(name);
        CodeExport.Save(CodeExport.Files(certificate, ExportFormat.CSharp), scratch.PathOf("app"));

        AssertSameFlight(certificate, "certificate.CreateLaw()", 1e-9);
    }

    [Fact]
    public void The_native_law_gives_the_same_commands_four_kilometres_from_home()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The shared library is built for Linux.");
        OnboardCertificate certificate = Proved("flight");
        CodeExport.Save(CodeExport.Files(certificate, ExportFormat.Nano), scratch.Folder);
        scratch.Write("app/Interop.cs", Interop);
        string library = Path.Combine(Directory.CreateDirectory(scratch.PathOf("bin")).FullName, "liblaw.so");
        string[] sources = Directory.GetFiles(scratch.PathOf("native"), "*.c");
        ProcessRun.Of(Needs.Program("cc"), ["-shared", "-fPIC", "-o", library, .. sources]).Expect(0);

        AssertSameFlight(certificate, "new NativeLaw()", 1e-4);
    }

    [Fact]
    public void An_export_that_carries_no_proof_of_its_loop_certifies_no_tick()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        OnboardCertificate certificate = OnboardCertificates.Load("flat");
        CodeExport.Save(CodeExport.Files(certificate, ExportFormat.CSharp), scratch.PathOf("app"));
        static GuaranteeFaults OnEveryTick(double[] results) => results.Chunk(6).Select(tick => (GuaranteeFaults)tick[^1])
            .Where(faults => !faults.HasFlag(GuaranteeFaults.InvalidInput)).Aggregate((all, faults) => all & faults);

        // On .NET the loop is proved at once, so a fault that only the export always has is that of the missing proof.
        GuaranteeFaults here = OnEveryTick(ScriptedFlight.Run(certificate, certificate.CreateLaw()));
        Assert.Equal(GuaranteeFaults.ReferenceOutsideEnvelope, OnEveryTick(Flown("certificate.CreateLaw()")) & ~here);
    }

    [Fact]
    public void The_fingerprint_is_the_same_on_both_sides_and_differs_between_certificates()
    {
        static string Fingerprint(string name)
        {
            var files = CodeExport.Files(OnboardCertificates.Load(name), ExportFormat.Nano)
                .ToDictionary(file => file.Path, file => file.Text);
            string digits = files["native/rccm_certificate.h"].Split("RCCM_FINGERPRINT ")[1][..10];
            Assert.Contains($"Fingerprint = {digits};", files["app/ExportedCertificate.cs"]);
            return digits;
        }

        Assert.NotEqual(Fingerprint("flight"), Fingerprint("quadrotor-rccm-p"));
    }

    [Theory]
    [InlineData("flat")]
    [InlineData("quadrotor-ccm")]
    public void A_certificate_that_has_no_C_law_is_pointed_to_the_managed_one(string name) => Assert.Contains(
        "--format csharp",
        Assert.Throws<InputException>(() => CodeExport.Files(OnboardCertificates.Load(name), ExportFormat.C)).Message);

    public void Dispose() => scratch.Dispose();

    /// <summary>With the proof of its loop, as an image carries it.</summary>
    private static OnboardCertificate Proved(string name)
    {
        OnboardCertificate certificate = OnboardCertificates.Load(name);
        return certificate.With(certificate.Loop, new TubeBudget(certificate, ScriptedFlight.Settings).Proof);
    }

    private void AssertSameFlight(OnboardCertificate certificate, string law, double tolerance)
    {
        (double[] expected, double[] flown) = (ScriptedFlight.Run(certificate, certificate.CreateLaw()), Flown(law));

        Assert.Equal(expected.Length, flown.Length);
        Assert.All(expected.Zip(flown), pair =>
            Assert.Equal(pair.First, pair.Second, tolerance * Math.Max(1, Math.Abs(pair.First))));
    }

    private double[] Flown(string law)
    {
        scratch.Write("app/Program.cs", $"""
            using Rccm.Control;
            OnboardCertificate certificate = ExportedCertificate.Create();
            Console.Write(string.Join(' ', Rccm.Boards.Tests.Export.ScriptedFlight.Run(certificate, {law})));
            """);
        string project = scratch.Write("app/app.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <OutputType>Exe</OutputType>
                <DefineConstants>NANOFRAMEWORK</DefineConstants>
                <AllowUnsafeBlocks>true</AllowUnsafeBlocks>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <InvariantGlobalization>true</InvariantGlobalization>
                <EnableNETAnalyzers>false</EnableNETAnalyzers>
              </PropertyGroup>
              <ItemGroup>
                <Compile Include="{Needs.Repository}/firmware/Rccm.Control/**/*.cs" />
                <Compile Include="{Needs.Repository}/tests/Rccm.Boards.Tests/Export/ScriptedFlight.cs" />
              </ItemGroup>
            </Project>
            """);
        string dotnet = Needs.Program("dotnet");
        ProcessRun.Of(dotnet, "build", project, "-o", scratch.PathOf("bin"), "-nodeReuse:false").Expect(0);

        string[] printed = ProcessRun.Of(dotnet, scratch.PathOf("bin/app.dll")).Expect(0).Output.Split(' ');
        return [.. printed.Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }
}
