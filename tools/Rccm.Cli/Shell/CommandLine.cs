using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Globalization;
using Rccm.Cli.Commands;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Cli.Shell;

/// <summary>Parses the command line, runs one command, and turns whatever happens into a message and an exit status.</summary>
internal static class CommandLine
{
    /// <summary>In the order of the help, which is the order in which a user meets them.</summary>
    public static IEnumerable<CliCommand> Commands() =>
    [
        new DemoCommand(), new InitCommand(), new SynthCommand(), new VerifyCommand(), new PlanCommand(), new CheckCommand(),
        new SimCommand(), new HilCommand(), new GuideCommand(), new CalibrateCommand(), new ReportCommand(),
        new ReproduceCommand(), new ExportCommand(), new ImageCommand(), new FlashCommand(), new BenchCommand(),
    ];

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        var terminal = new Terminal(output, error, json: args.Contains("--json"));
        Dictionary<Command, CliCommand> commands = Commands().ToDictionary(Describe);
        ParseResult parsed = Parse(commands, args.Length > 0 ? args : ["--help"]);
        if (parsed.Action is not (null or ParseErrorAction))
        {
            return parsed.Invoke(new InvocationConfiguration { Output = output, Error = error });
        }

        ExitCode status = commands.TryGetValue(parsed.CommandResult.Command, out CliCommand? command) && parsed.Errors.Count == 0
            ? Execute(command, parsed, terminal)
            : Fail(terminal, ExitCode.BadInput, UsageError(parsed));
        terminal.Finish();
        return (int)status;
    }

    /// <summary>What is wrong with a command line, without running it.</summary>
    public static IEnumerable<string> UsageErrors(string[] args) =>
        Parse(Commands().ToDictionary(Describe), args).Errors.Select(problem => problem.Message);

    private static Command Describe(CliCommand command)
    {
        var described = new Command(command.Name, command.Summary);
        Symbol[] parameters = [.. command.Parameters];
        parameters.OfType<Argument>().ToList().ForEach(described.Add);
        parameters.OfType<Option>().ToList().ForEach(described.Add);
        described.Add(
            new Option<bool>("--json") { Description = "Print the result as one JSON object.", Arity = ArgumentArity.Zero });
        return described;
    }

    private static ParseResult Parse(Dictionary<Command, CliCommand> commands, string[] args)
    {
        var root = new RootCommand("Track a trajectory, and prove how far wind can push the vehicle off it.");
        commands.Keys.ToList().ForEach(root.Add);
        Dictionary<Command, IEnumerable<string>> examples = commands.ToDictionary(pair => pair.Key, pair => pair.Value.Examples);
        examples[root] = ["rccm demo", "rccm init my-vehicle", "rccm plan --help"];
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, examples);

        // No response files: "@" has a meaning of its own in a fault and in a host.
        return root.Parse(args, new() { ResponseFileTokenReplacer = null });
    }

    private static ExitCode Execute(CliCommand command, ParseResult parsed, Terminal terminal)
    {
        using var interruption = new Interruption();
        try
        {
            return command.Run(parsed, terminal, interruption.Token);
        }
        catch (Exception thrown)
        {
            Exception cause = thrown is AggregateException parallel ? parallel.Flatten().InnerExceptions[0] : thrown;
            return cause switch
            {
                OperationCanceledException => Fail(terminal, ExitCode.Interrupted, "interrupted."),
                RefusalException => Fail(terminal, ExitCode.No, cause.Message),
                InputException or IOException or UnauthorizedAccessException => Fail(terminal, ExitCode.BadInput, cause.Message),
                _ when Environment.GetEnvironmentVariable("RCCM_TRACE") == "1" =>
                    Fail(terminal, ExitCode.InternalError, $"{cause}"),
                _ => Fail(
                    terminal,
                    ExitCode.InternalError,
                    $"internal error: {cause.Message} Please report it, with what the command prints under RCCM_TRACE=1."),
            };
        }
    }

    private static string UsageError(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "rccm --help" : $"rccm {command.Name} --help";
        IEnumerable<string> names = command is RootCommand
            ? command.Subcommands.Select(child => child.Name)
            : command.Options.SelectMany(option => option.Aliases.Prepend(option.Name));

        // A misspelt option may have been taken for an argument, so it is looked for among all the words.
        string? unknown = parsed.Tokens.Select(token => token.Value)
            .FirstOrDefault(word => command is not RootCommand && word is ['-', '-', _, ..] && !names.Contains(word))
            ?? (parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null);
        string cause = unknown is null
            ? string.Join(" ", parsed.Errors.Select(problem => problem.Message))
            : $"'{unknown}' is not understood here."
                + (Suggestion.Nearest(unknown, names) is { } near ? $" Did you mean '{near}'?" : "");
        return $"{cause} See '{help}'.";
    }

    private static ExitCode Fail(Terminal terminal, ExitCode status, string message)
    {
        terminal.Fail(message);
        return status;
    }
}
