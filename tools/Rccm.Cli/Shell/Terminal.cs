using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Spectre.Console;

namespace Rccm.Cli.Shell;

/// <summary>
/// Where a command speaks. Results go to standard output, as text or as one JSON object and never as both. Progress,
/// warnings and errors go to standard error. Nothing is drawn or coloured in a pipe.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool json)
{
    /// <summary>In columns: the progress bar, and the percentage and time beside it.</summary>
    private const int BarWidth = 16, FiguresWidth = 18;

    private static readonly JsonSerializerOptions JsonStyle = new()
    {
        WriteIndented = true,
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    private readonly List<string> warnings = [];
    private JsonObject result = [];

    private bool ErrorIsInteractive => error == Console.Error && !Console.IsErrorRedirected;

    /// <summary>A line of the result for people. It is left out under <c>--json</c>.</summary>
    public void Line(string text = "")
    {
        if (!json)
        {
            output.WriteLine(text);
        }
    }

    /// <summary>Aligned columns for people, of which the first row may be a heading.</summary>
    public void Table(params IEnumerable<string[]> rows)
    {
        string[][] table = [.. rows];
        int Width(int column) =>
            table.Where(row => column < row.Length - 1).Select(row => row[column].Length).DefaultIfEmpty().Max();
        foreach (string[] row in table)
        {
            Line("  " + string.Join("  ", row.Select((cell, column) => cell.PadRight(Width(column)))).TrimEnd());
        }
    }

    /// <summary>The result for scripts: any object, whose members are printed in snake case under <c>--json</c>.</summary>
    public void Json(object value) => result = JsonSerializer.SerializeToNode(value, JsonStyle)!.AsObject();

    /// <summary>A line on standard error that says what is going on.</summary>
    public void Note(string text) => error.WriteLine(text);

    public void Warn(string text)
    {
        warnings.Add(text);
        error.WriteLine($"warning: {text}");
    }

    /// <summary>
    /// Runs long work under a progress bar. The work reports its share done, from 0 to 1, and what it is doing.
    /// </summary>
    public T WithProgress<T>(string title, Func<Action<double, string>, T> work)
    {
        if (!ErrorIsInteractive)
        {
            return work(new PlainProgress(error, title).Report);
        }

        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error) });

        // A description that wrapped would squeeze the bar away.
        int room = Math.Max(title.Length, console.Profile.Width - BarWidth - FiguresWidth);
        string Describe(string doing) => Markup.Escape(string.Concat($"{title}  {doing}".Take(room)));
        return console.Progress()
            .AutoClear(true)
            .Columns(
                new ProgressBarColumn { Width = BarWidth },
                new PercentageColumn(),
                new ElapsedTimeColumn(),
                new TaskDescriptionColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask(Describe(""), maxValue: 1);
                return work((done, doing) => (task.Value, task.Description) = (Math.Clamp(done, 0, 1), Describe(doing)));
            });
    }

    /// <summary>Says why the command failed, to people and to scripts.</summary>
    public void Fail(string message)
    {
        error.WriteLine($"rccm: {message}");
        result["error"] = message;
    }

    /// <summary>Prints the JSON object, if one was asked for.</summary>
    public void Finish()
    {
        if (json)
        {
            if (warnings.Count > 0)
            {
                result["warnings"] = JsonSerializer.SerializeToNode(warnings);
            }

            output.WriteLine(JsonSerializer.Serialize(result, JsonStyle));
        }
    }
}
