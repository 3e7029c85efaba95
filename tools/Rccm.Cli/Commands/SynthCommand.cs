using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Sdp;
using Rccm.Synthesis;
using Rccm.Synthesis.Design;

namespace Rccm.Cli.Commands;

internal sealed class SynthCommand : CliCommand
{
    private readonly Argument<string> designPath = new("design")
    {
        Description = $"A design file, or a built-in: {string.Join(", ", DesignFile.BuiltIns.Names)}.",
    };

    private readonly Option<string> output = CommonOptions.OutputFile("Where to write the certificate.");

    private readonly Option<bool> gridded = new("--gridded")
    {
        Description = "Solve on the design's grid alone, as the paper does. The result has no proof and states no tubes.",
    };

    private readonly Option<string> sdpa = new("--sdpa")
    {
        Description = "Also write the problem that --gridded solves at the first lambda, in SDPA's sparse format.",
        HelpName = "file",
    };

    public override string Name => "synth";

    public override string Summary => "Find a contraction metric for a design, and prove its tubes.";

    public override IEnumerable<string> Examples =>
    [
        "rccm synth flight -o flight.rccm.json",
        "rccm synth design.toml -o design.rccm.json",
        "rccm synth quadrotor-rccm-p --gridded --sdpa paper.dat-s -o paper.rccm.json",
    ];

    public override IEnumerable<Symbol> Parameters => [designPath, output, gridded, sdpa];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        MetricDesign design = DesignFile.Load(arguments.GetRequiredValue(designPath));
        string path = arguments.GetRequiredValue(output);
        string? problemPath = arguments.GetValue(sdpa);
        bool onGrid = arguments.GetValue(gridded);
        if (design.Method == CertificateMethod.Flat && (onGrid || problemPath is not null))
        {
            throw new InputException(design.Source, "the method 'flat' has a closed form, so --gridded and --sdpa do not apply.");
        }

        Designer.CheckOutputs(design, problemPath is null ? [path] : [path, problemPath]);
        if (problemPath is not null)
        {
            SdpProblem problem = MetricSearch.ProblemOnGrid(design, design.Lambdas[0]);
            AtomicFile.WriteText(problemPath, writer => SdpaFormat.Write(problem, writer));
        }

        SynthesisResult result = terminal.WithProgress(
            "synth",
            progress => onGrid ? Synthesizer.OnGrid(design, progress, cancel) : Synthesizer.Proved(design, progress, cancel));
        CertificateFile.Save(result.Certificate, path);
        SynthSummary.Print(terminal, design, result, path);
        return ExitCode.Yes;
    }
}
