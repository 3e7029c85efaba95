using System.CommandLine;

namespace Rccm.Cli.Shell;

/// <summary>
/// One command of <c>rccm</c>. It reads its arguments, calls a library and prints the result, and does no more.
/// </summary>
internal abstract class CliCommand
{
    public abstract string Name { get; }

    /// <summary>One sentence for the help.</summary>
    public abstract string Summary { get; }

    /// <summary>Whole command lines for the help.</summary>
    public abstract IEnumerable<string> Examples { get; }

    /// <summary>The arguments and options. Every command also has <c>--json</c>.</summary>
    public abstract IEnumerable<Symbol> Parameters { get; }

    /// <summary>Does the work. Bad input and refusals may be thrown, and become a message and an exit status.</summary>
    public abstract ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel);
}
