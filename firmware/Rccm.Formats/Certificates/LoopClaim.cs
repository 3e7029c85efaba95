using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Certificates;

/// <summary>The outputs whose peak gains a certificate claims, in the order of its digest.</summary>
internal enum ClaimedOutput
{
    /// <summary>The position error, before the lag that can only shrink it.</summary>
    Position,

    /// <inheritdoc cref="LoopOutput.Acceleration"/>
    Acceleration,

    /// <summary>The commanded jerk beyond the plan's.</summary>
    Jerk,

    /// <summary>The commanded acceleration, beyond the plan's and what cancels the estimated disturbance.</summary>
    AccelerationError,

    /// <inheritdoc cref="LoopOutput.Turning"/>
    Turning,

    VelocityInnovation,
    PositionInnovation,
}

/// <summary>
/// The constants of the loop around a quadrotor's law, and the peak gains that are claimed for it in continuous time, on a
/// vehicle that is exactly as the controller models it. A flight's tubes come from <see cref="LoopProof"/> instead.
/// </summary>
/// <param name="Gains">Of the loop.</param>
/// <param name="Leads">In seconds, rising from 0.</param>
/// <param name="Peaks">By <see cref="ClaimedOutput"/>, then lead, then <see cref="LoopInput"/>.</param>
internal sealed record LoopClaim(LoopGains Gains, double[] Leads, double[][][] Peaks)
{
    /// <summary>Limits far above real use.</summary>
    private const double LargestPeak = 1e15, LongestLead = 0.3;
    private const int MostLeads = 32;

    /// <summary>By <see cref="ClaimedOutput"/>.</summary>
    public static IReadOnlyList<string> OutputNames { get; } =
        ["position", "acceleration", "jerk", "lean", "turning", "velocity_surprise", "position_surprise"];

    /// <summary>By <see cref="LoopInput"/>.</summary>
    public static IReadOnlyList<string> InputNames { get; } =
        ["fast", "drift", "tilt", "velocity_noise", "position_noise", "offset", "offset_drift", "departure", "start"];

    /// <summary>The constants by their keys, in the order in which they are written and digested.</summary>
    public IReadOnlyList<(string Key, double[] Values)> Constants =>
        [.. LoopConstant.All.Select(constant => (constant.Key, constant.Of(Gains)))];

    public static LoopClaim Read(Section loop)
    {
        double[] leads = loop["leads"].List() is { Count: >= 2 and <= MostLeads } listed
            ? [.. listed.Select(lead => lead.Number(0, LongestLead))]
            : throw loop["leads"].Error($"must have from 2 to {MostLeads} items.");
        if (leads[0] != 0 || leads.Zip(leads.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw loop["leads"].Error("must rise from 0.");
        }

        Section peaks = loop["peaks"].Section();
        double[][] Rows(string output) =>
            [.. peaks[output].List(leads.Length).Select(row => row.Numbers(InputNames.Count, 0, LargestPeak))];
        return new LoopClaim(LoopConstant.Read(loop, null), leads, [.. OutputNames.Select(Rows)]);
    }
}
