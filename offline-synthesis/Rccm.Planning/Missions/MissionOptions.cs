namespace Rccm.Planning.Missions;

/// <summary>What a mission's file does not say, and its user may.</summary>
internal sealed record MissionOptions
{
    /// <summary>Takes heights above sea level, or above the terrain, as heights above home.</summary>
    public bool RelativeHeights { get; init; }

    /// <summary>Above sea level, in place of the file's.</summary>
    public double? HomeAltitude { get; init; }

    /// <summary>What the autopilot's RTL_ALT or RTL_RETURN_ALT is set to, in metres.</summary>
    public double? ReturnHeight { get; init; }

    /// <summary>Which flight to plan, from 1, of a mission that lands and takes off again.</summary>
    public int? Flight { get; init; }
}
