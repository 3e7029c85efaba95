using System.CommandLine;
using System.CommandLine.Parsing;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;

namespace Rccm.Cli.Shell;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public static Option<string> Certificate() => new("--cert")
    {
        Description = $"A certificate file, or a built-in: {string.Join(", ", CertificateFile.BuiltIns.Names)}.",
        HelpName = "name|file",
        DefaultValueFactory = _ => CertificateFile.DefaultName,
    };

    /// <summary>A vehicle, which is null when it is left out and there is no default.</summary>
    public static Option<string> Vehicle(string? defaultName) => new("--vehicle")
    {
        Description =
            $"A vehicle file, or a built-in: {string.Join(", ", Formats.Vehicles.BuiltInVehicles.All.Select(v => v.Name))}.",
        HelpName = "name|file",
        DefaultValueFactory = defaultName is null ? null : _ => defaultName,
    };

    public static Option<string> OutputFile(string description, bool required = true) =>
        new("--output", "-o") { Description = description, HelpName = "file", Required = required };

    public static Option<string> OutputFolder(string description, bool required = true) =>
        new("--out", "-o") { Description = description, HelpName = "folder", Required = required };

    /// <summary>One of a few words, in any letter case. It is required if it has no default.</summary>
    public static Option<string> Choice(
        string name, string description, string? defaultChoice, params string[] choices) => new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices),
            Required = defaultChoice is null,
            DefaultValueFactory = defaultChoice is null ? null : _ => defaultChoice,
            CustomParser = result =>
                choices.FirstOrDefault(choice => choice.Equals(TextOf(result), StringComparison.OrdinalIgnoreCase))
                ?? Fail<string>(result, $"{name} cannot be '{TextOf(result)}'. {Suggestion.For(TextOf(result), choices)}"),
        };

    /// <summary>A finite number between two limits, read alike in every locale. It is null when it is left out.</summary>
    public static Option<double?> Number(string name, string description, double least, double most) => new(name)
    {
        Description = description,
        HelpName = "number",
        CustomParser = result => NumberText.TryParse(TextOf(result), out double value) && value >= least && value <= most
            ? value
            : Fail<double?>(
                result,
                $"{name} must be a number from {NumberText.Brief(least)} to {NumberText.Brief(most)}, not '{TextOf(result)}'."),
    };

    /// <summary>A whole number between two limits.</summary>
    public static Option<int> Integer(string name, string description, int defaultValue, int least, int most) => new(name)
    {
        Description = description,
        HelpName = "n",
        DefaultValueFactory = _ => defaultValue,
        CustomParser = result => int.TryParse(TextOf(result), out int value) && value >= least && value <= most
            ? value
            : Fail<int>(result, $"{name} must be a whole number from {least} to {most}, not '{TextOf(result)}'."),
    };

    private static string TextOf(ArgumentResult result) => result.Tokens.Count > 0 ? result.Tokens[^1].Value : "";

    private static T? Fail<T>(ArgumentResult result, string message)
    {
        result.AddError(message);
        return default;
    }
}
