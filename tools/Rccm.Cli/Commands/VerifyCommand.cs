using System.CommandLine;
using Rccm.Cli.Commands.Proving;
using Rccm.Cli.Shell;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Claims;

namespace Rccm.Cli.Commands;

internal sealed class VerifyCommand : CliCommand
{
    private const int PlotSteps = 12;

    private readonly Argument<string> source = new("certificate")
    {
        Description = $"A certificate file, or a built-in: {string.Join(", ", CertificateFile.BuiltIns.Names)}.",
    };

    private readonly Option<bool> refine = new("--refine")
    {
        Description = "Keep W and Y, and prove the best lambda, mu and tubes for them in place of those that the file states.",
    };

    private readonly Option<string> plot = new("--plot")
    {
        Description = "With --refine: draw the position tube against lambda, as SVG.",
        HelpName = "file",
    };

    private readonly Option<double?> lambda =
        CommonOptions.Number("--lambda", "With --refine: use this lambda, in 1/s.", 1e-6, 1e6);
    private readonly Option<int> sweep =
        CommonOptions.Integer("--sweep", "With --refine: also prove this many even steps of lambda.", 0, 0, 200);
    private readonly Option<string> output =
        CommonOptions.OutputFile("Where to write the certificate, if it is proved.", required: false);
    private readonly Option<string> vehicle = CommonOptions.Vehicle(defaultName: null);

    public override string Name => "verify";

    public override string Summary => "Prove a certificate on its whole envelope, or show where it fails.";

    public override IEnumerable<string> Examples =>
    [
        "rccm verify flight",
        "rccm verify flight --vehicle quad500",
        "rccm verify pvtol-rccm-p --refine --plot lambda.svg -o refined.rccm.json",
    ];

    public override IEnumerable<Symbol> Parameters => [source, refine, lambda, sweep, plot, output, vehicle];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        string name = arguments.GetRequiredValue(source);
        (string? outputPath, string? plotPath) = (arguments.GetValue(output), arguments.GetValue(plot));
        int steps = arguments.GetValue(sweep) is > 0 and var asked ? asked : plotPath is null ? 0 : PlotSteps;
        if (!arguments.GetValue(refine) && (steps > 0 || arguments.GetValue(lambda) is not null))
        {
            throw new InputException("--lambda, --sweep and --plot need --refine.");
        }

        Certificate certificate = CertificateFile.Load(name);
        var subject = new Subject(certificate, name);
        Vehicle? airframe = arguments.GetValue(vehicle) is { } vehicleName ? VehicleFile.Load(vehicleName) : null;
        CheckOutputs(name, outputPath, plotPath);

        RefinementStudy? study = arguments.GetValue(refine)
            ? terminal.WithProgress(
                "refine", progress => RefinementStudy.Of(subject, arguments.GetValue(lambda), steps, progress, cancel))
            : null;
        ProofResult result = study?.Proof ?? terminal.WithProgress(
            "verify",
            progress => new Prover(subject, cancel).Prove(certificate.Lambda, certificate.Mu, certificate.Tubes, progress));

        var summary = new VerifySummary(certificate, result) { Study = study };
        if (result.Sealed is { } proved)
        {
            VehicleMargins? margins = airframe is null ? null : VehicleMargins.Of(proved, airframe, name);
            summary = summary with { Margins = margins, Output = outputPath };
            Save(proved, outputPath, study, plotPath);
        }

        summary.Print(terminal);
        return result.Verdict == Verdict.Proved ? ExitCode.Yes : ExitCode.No;
    }

    private static void CheckOutputs(string name, string? outputPath, string? plotPath)
    {
        Array.ForEach([.. new[] { outputPath, plotPath }.OfType<string>()], AtomicFile.EnsureWritable);
        if (plotPath is not null
            && new[] { name, outputPath }.OfType<string>().Select(Path.GetFullPath).Contains(Path.GetFullPath(plotPath)))
        {
            throw new InputException(plotPath, "the plot needs a file of its own, or it would replace a certificate.");
        }
    }

    private static void Save(Certificate proved, string? outputPath, RefinementStudy? study, string? plotPath)
    {
        if (outputPath is not null)
        {
            CertificateFile.Save(proved, outputPath);
        }

        if (plotPath is not null)
        {
            SweepOutput.Chart(study!).SaveSvg(plotPath);
        }
    }
}
