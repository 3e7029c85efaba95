using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Rccm.Cli.Shell;

/// <summary>The standard help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples(HelpAction standard, IReadOnlyDictionary<Command, IEnumerable<string>> examples)
    : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        standard.Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in examples[parseResult.CommandResult.Command])
        {
            output.WriteLine($"  {example}");
        }

        output.WriteLine();
        output.WriteLine("Exit status: 0 yes, 1 the answer is no, 2 bad input or usage.");
        return (int)ExitCode.Yes;
    }
}
