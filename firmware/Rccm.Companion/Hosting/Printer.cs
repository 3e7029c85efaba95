using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Rccm.Companion.Hosting;

/// <summary>
/// The result goes to standard output, as text or as one JSON object, and all else to standard error. A terminal that has
/// gone away is no reason to end a flight, so a failed write is ignored.
/// </summary>
internal sealed class Printer(TextWriter output, TextWriter error, bool json)
{
    private static readonly JsonWriterOptions Style =
        new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public void Note(string line) => Write(error, line);

    public void Warn(string? problem)
    {
        if (problem is not null)
        {
            Note("warning: " + problem);
        }
    }

    public void Result(JsonObject forScripts, params IEnumerable<string> forPeople)
    {
        foreach (string line in json ? [Serialize(forScripts)] : forPeople)
        {
            Write(output, line);
        }
    }

    public ExitCode Fail(ExitCode status, string message)
    {
        Note("rccm-flight: " + message);
        Result(new JsonObject { ["error"] = message });
        return status;
    }

    private static string Serialize(JsonObject value)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, Style))
        {
            value.WriteTo(writer);
        }

        return System.Text.Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static void Write(TextWriter writer, string line)
    {
        try
        {
            writer.WriteLine(line);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // There is nowhere left to say so.
        }
    }
}
