using System.CommandLine;
using Rccm.Control;

namespace Rccm.Cli.Shell;

/// <summary><c>--frame</c>. It has no default: a file may state its own frame, and to say nothing is not to say nwu.</summary>
internal sealed class FrameOption
{
    public FrameOption(string description)
    {
        Option = CommonOptions.Choice("--frame", description, null, "nwu", "ned", "enu");
        Option.Required = false;
    }

    public Option<string> Option { get; }

    public WorldFrame? Of(ParseResult arguments) =>
        arguments.GetValue(Option) is { } letters ? Enum.Parse<WorldFrame>(letters, ignoreCase: true) : null;
}
