using System.CommandLine;
using System.CommandLine.Parsing;
using Rccm.Companion.Hosting;
using Rccm.Companion.Peripherals;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Boards.Images;

/// <summary>What runs the flight code on a board.</summary>
internal enum Runner
{
    Linux,

    /// <summary>A microcontroller, with the code compiled for it.</summary>
    Native,

    /// <summary>nanoFramework's interpreter.</summary>
    Interpreter,
}

/// <summary>The options of <c>rccm-flight</c> that an image may carry. Any that is not listed here is refused.</summary>
internal static class ImageOptions
{
    /// <summary>50 Hz, the slowest rate that is offered, since an interpreter needs all the time that it can get.</summary>
    private const double InterpreterPeriod = 0.02;

    private static readonly string[] OnEveryBoard =
    [
        "--disturbance-bound", "--from-vehicle", "--hold", "--max-entry", "--stay-up", "--set-parameters", "--rate",
        "--system", "--component", "--own-component", "--wind-speed", "--gust-speed", "--position-error",
        "--guided", "--guide-system", "--guide-component",
    ];

    private static readonly string[] OnLinux =
        [.. OnEveryBoard, "--signing-key", "--no-log", "--led", "--buzzer", "--button", "--ina219"];

    private static readonly Dictionary<string, string> Unsafe = new()
    {
        ["--arm"] =
            "the service starts again after each flight, and would take off again. Engage with the mode switch, or with --button",
        ["--join-armed"] = "a service that restarted in the air would take control",
        ["--fly-uncertified"] = "an image flies only what can be certified",
    };

    /// <summary>Reads them with the parser of <c>rccm-flight</c> itself.</summary>
    public static FlightSettings Settings(IReadOnlyList<string> words, Trajectory plan, Runner runner)
    {
        var options = new FlightOptions();
        string[] allowed = runner == Runner.Linux ? OnLinux : OnEveryBoard;
        ParseResult parsed = options.Command.Parse(words, new() { ResponseFileTokenReplacer = null });
        IEnumerable<string> given = parsed.Tokens.Where(token => token.Type is not TokenType.Argument)
            .Select(token => token.Value);
        if (given.Concat(parsed.UnmatchedTokens).Except(allowed).FirstOrDefault() is { } word)
        {
            throw new InputException(Unsafe.TryGetValue(word, out string? danger)
                ? $"An image cannot have {word}: {danger}."
                : $"'{word}' is not an option that this board's image can have. {Suggestion.For(word, allowed)}");
        }

        if (parsed.Errors is [ParseError error, ..])
        {
            throw new InputException(error.Message);
        }

        if (parsed.GetValue(options.SigningKey) is { } key && !key.StartsWith('/'))
        {
            throw new InputException("--signing-key must be an absolute path on the board. The key is not put into the image.");
        }

        options.Peripherals.Devices(parsed, new(), Drivers.OfThisBoard);

        // A service waits for its autopilot for as long as it takes.
        FlightSettings settings = options.SettingsFrom(parsed);
        settings.PreflightTimeout = 0;
        settings.Period = runner != Runner.Interpreter || given.Contains("--rate") ? settings.Period : InterpreterPeriod;
        settings.Conditions = options.ConditionsFrom(parsed, plan);
        return settings;
    }
}
