using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Records.Traces;

/// <summary>A flight's record with its trace.</summary>
internal sealed record Run(RunRecord Record, IReadOnlyList<TraceRow> Trace);

/// <summary>The files that a simulation leaves in its folder.</summary>
internal static class RunFolder
{
    public const string TraceName =
        "trace.csv", RunName = "run.json", CampaignName = "campaign.json", TelemetryName = "flight.tlog";

    private const string RunFormat = "rccm-run", CampaignFormat = "rccm-campaign";
    private const int Version = 1;

    public static void Save(string folder, Run run)
    {
        TraceFile.Save(Path.Combine(folder, TraceName), run.Trace);
        Save(Path.Combine(folder, RunName), RunFormat, run.Record, RunJson.Default.RunRecord);
    }

    public static void Save(string folder, CampaignRecord campaign) =>
        Save(Path.Combine(folder, CampaignName), CampaignFormat, campaign, RunJson.Default.CampaignRecord);

    /// <summary>The trace may be of any length, so it is read only as it is asked for.</summary>
    public static (RunRecord Record, IEnumerable<TraceRow> Trace) LoadRun(string folder) =>
    (
        Load(Path.Combine(folder, RunName), RunFormat, RunJson.Default.RunRecord),
        TraceFile.Read(Path.Combine(folder, TraceName)));

    public static CampaignRecord LoadCampaign(string folder) =>
        Load(Path.Combine(folder, CampaignName), CampaignFormat, RunJson.Default.CampaignRecord);

    private static void Save<T>(string path, string format, T value, JsonTypeInfo<T> type)
    {
        JsonObject root = JsonSerializer.SerializeToNode(value, type)!.AsObject();
        root.Insert(0, "format", format);
        root.Insert(1, "version", Version);
        AtomicFile.WriteAllText(path, root.ToJsonString(RunJson.Default.Options) + "\n");
    }

    private static T Load<T>(string path, string format, JsonTypeInfo<T> type)
    {
        string text = TextFile.Read(path);
        FormatStamp.Check(JsonText.Parse(text, path), format, Version, required: true);
        try
        {
            return JsonSerializer.Deserialize(text, type)!;
        }
        catch (JsonException error)
        {
            throw new InputException(
                path, (int)(error.LineNumber ?? 0) + 1, $"'{error.Path}' is not as rccm writes it, or lacks a key.");
        }
    }
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    PropertyNameCaseInsensitive = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(RunRecord))]
[JsonSerializable(typeof(CampaignRecord))]
internal sealed partial class RunJson : JsonSerializerContext;
