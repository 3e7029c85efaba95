using System.Text.RegularExpressions;
using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Sim.Faults;

namespace Rccm.Trials;

/// <summary>A fault as the user writes it: NAME@SECONDS, then perhaps :DURATION, then perhaps xSIZE.</summary>
internal static partial class FaultText
{
    private const double LongestSeconds = 1e6, LargestSize = 100;

    public static Fault Parse(string text)
    {
        Match parts = Form().Match(text.Trim());
        if (!parts.Success)
        {
            throw Invalid(text, "is not of the form NAME@SECONDS[:DURATION][xSIZE], as in gust@3 or link-loss@2:0.5.");
        }

        string name = parts.Groups["name"].Value;
        double? Number(string part, double most) =>
            !parts.Groups[part].Success ? null
            : NumberText.TryParse(parts.Groups[part].Value, out double value) && value >= 0 && value <= most ? value
            : throw Invalid(text, $"needs a {part} from 0 to {NumberText.Brief(most)}.");
        var fault = new Fault(
            Names.Find<FaultKind>(name) ?? throw Invalid(text, $"is not known. {Suggestion.For(name, Names.All<FaultKind>())}"),
            Number("time", LongestSeconds)!.Value);
        return fault with
        {
            Duration = Number("duration", LongestSeconds) ?? fault.Duration,
            Size = Number("size", LargestSize) ?? 1,
        };
    }

    public static string Format(Fault fault) => $"{Names.Of(fault.Kind)}@{NumberText.Exact(fault.At)}"
        + (fault.Duration == new Fault(fault.Kind, 0).Duration ? "" : $":{NumberText.Exact(fault.Duration)}")
        + (fault.Size == 1 ? "" : $"x{NumberText.Exact(fault.Size)}");

    private static InputException Invalid(string text, string cause) => new($"The fault {NumberText.Quote(text)} {cause}");

    [GeneratedRegex("^(?<name>[^@]*)@(?<time>[^:x]*)(:(?<duration>[^x]*))?(x(?<size>.*))?$")]
    private static partial Regex Form();
}
