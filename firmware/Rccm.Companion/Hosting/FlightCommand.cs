using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text.Json.Nodes;
using Rccm.Companion.ArduPilot;
using Rccm.Companion.Parameters;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Companion.Hosting;

/// <summary>Parses the command line, picks the job, and turns whatever happens into a message and an exit status.</summary>
internal static class FlightCommand
{
    private const string Examples = """
        Examples:
          rccm-flight --connect serial:///dev/ttyAMA0:921600 --vehicle mine.toml --plan plan.csv --check
          rccm-flight --connect udpin://:14540 --vehicle mine.toml --plan plan.csv --arm

        Exit status: 0 yes, 1 the answer is no, 2 bad input or usage, 70 internal error, 130 stopped by a signal.
        """;

    public static ExitCode Run(string[] args, TextWriter output, TextWriter error, StopRequest stop)
    {
        var options = new FlightOptions();
        ParseResult parsed = options.Command.Parse(
            args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is not (null or ParseErrorAction))
        {
            parsed.Invoke(new InvocationConfiguration { Output = output, Error = error });
            output.Write(parsed.Action is HelpAction ? Examples + Environment.NewLine : "");
            return ExitCode.Yes;
        }

        var printer = new Printer(output, error, json: args.Contains(options.Json.Name));
        try
        {
            return parsed.Errors.Count > 0
                ? printer.Fail(ExitCode.BadInput, UsageError(parsed))
                : Dispatch(new Invocation(options, parsed, printer), stop);
        }
        catch (Exception thrown)
        {
            return thrown switch
            {
                RefusalException => printer.Fail(ExitCode.No, thrown.Message),
                InputException or IOException or UnauthorizedAccessException => printer.Fail(ExitCode.BadInput, thrown.Message),
                _ => printer.Fail(ExitCode.InternalError, Describe(thrown)),
            };
        }
    }

    /// <summary>The words for a fault in rccm itself.</summary>
    public static string Describe(Exception error) => Environment.GetEnvironmentVariable("RCCM_TRACE") == "1"
        ? $"internal error: {error}"
        : $"internal error: {error.Message} Please report it, with the logs.";

    private static ExitCode Dispatch(Invocation call, StopRequest stop)
    {
        FlightOptions options = call.Options;
        Option[] all =
        [
            options.Check, options.CheckFiles, options.Disarmed, options.Bench, options.PrintWatchdog, options.RestoreParameters,
        ];
        Option[] jobs = [.. all.Where(call.Has)];
        if (jobs.Length > 1)
        {
            throw new InputException($"{jobs[0].Name} and {jobs[1].Name} cannot be used together.");
        }

        if (call.Settings.OwnComponent == call.Settings.TargetComponent)
        {
            throw new InputException("--own-component must differ from --component, which is the autopilot's.");
        }

        return call.Get(options.Disarmed) ? ArmQuery.Run(call, stop.Token)
            : call.Get(options.CheckFiles) ? InstallationCheck.Run(call)
            : call.Get(options.Bench) ? Bench.BenchRun.Run(call, stop.Token)
            : call.Get(options.PrintWatchdog) ? PrintWatchdog(call.Printer)
            : call.Get(options.RestoreParameters) is { } saved ? RestoreRun.Run(call, saved, stop.Token)
            : FlightRun.Run(call, stop);
    }

    private static ExitCode PrintWatchdog(Printer printer)
    {
        string script = WatchdogScript.Text();
        printer.Result(new JsonObject { ["name"] = WatchdogScript.FileName, ["script"] = script }, script.TrimEnd());
        return ExitCode.Yes;
    }

    private static string UsageError(ParseResult parsed)
    {
        IEnumerable<string> names = parsed.CommandResult.Command.Options.Select(option => option.Name);
        string cause = parsed.UnmatchedTokens is [string word, ..]
            ? $"'{word}' is not understood." + (Suggestion.Nearest(word, names) is { } near ? $" Did you mean '{near}'?" : "")
            : string.Join(" ", parsed.Errors.Select(problem => problem.Message));
        return cause + " See 'rccm-flight --help'.";
    }
}
