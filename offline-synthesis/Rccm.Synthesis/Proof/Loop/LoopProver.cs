using System.Globalization;
using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Proof.Loop;

/// <summary>Decides a certificate's claims about the loop that flies, and finds the least that can be claimed.</summary>
internal static class LoopProver
{
    public const string Name = "loop";

    /// <summary>In seconds. A stock PX4 over a usual link comes just under the middle one.</summary>
    private static readonly double[] UsualLeads = [0, 0.06, 0.12, 0.2, LoopProof.LongestLead];

    /// <summary>A claim is eased by this share, which is more than its five digits can round away.</summary>
    private const double Slack = 2e-4;

    /// <summary>One finding for each output.</summary>
    public static IReadOnlyList<Finding> Decide(LoopClaim claim)
    {
        try
        {
            Interval[][][] exact = Enclose(claim.Gains, claim.Leads);
            return [.. LoopClaim.OutputNames.Select((name, output) => Judge($"{Name} {name}", claim, output, exact[output]))];
        }
        catch (BeyondLimitsException limit)
        {
            return [new Finding(Name, Verdict.Undecided) { Reason = limit.Message }];
        }
    }

    /// <summary>Claims that <see cref="Decide"/> proves, or that it rejects with the reason if there are none.</summary>
    public static LoopClaim Claim(LoopGains gains)
    {
        static double Eased(Interval peak) =>
            double.Parse((peak.High * (1 + Slack)).ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        try
        {
            return new(gains, UsualLeads, [.. Enclose(gains, UsualLeads).Select(
                output => output.Select(row => row.Select(Eased).ToArray()).ToArray())]);
        }
        catch (BeyondLimitsException)
        {
            return new(gains, UsualLeads, []);
        }
    }

    private static Finding Judge(string name, LoopClaim claim, int output, Interval[][] exact)
    {
        var failures =
            from lead in Enumerable.Range(0, claim.Leads.Length)
            from input in Enumerable.Range(0, LoopProof.Inputs)
            let claimed = claim.Peaks[output][lead][input]
            let peak = exact[lead][input]
            where !(claimed >= peak.High)
            select new Finding(name, claimed < peak.Low ? Verdict.Refuted : Verdict.Undecided)
            {
                Reason = $"at a lead of {NumberText.Brief(claim.Leads[lead])} s its gain from {LoopClaim.InputNames[input]} is "
                    + $"between {NumberText.Brief(peak.Low)} and {NumberText.Brief(peak.High)}, "
                    + $"and {NumberText.Brief(claimed)} is claimed",
            };
        return failures.OrderBy(failure => failure.Verdict != Verdict.Refuted).FirstOrDefault(new Finding(name, Verdict.Proved));
    }

    /// <summary>
    /// By output, lead and input. The moment m of a lead L lies between 0, for a pure lag, and L²/2, for a pure delay. The
    /// impulse response is affine in both, so a peak gain is convex in them, and is largest at one of those ends.
    /// </summary>
    private static Interval[][][] Enclose(LoopGains gains, double[] leads)
    {
        PeakGains[][] ends =
        [
            .. leads.Select(lead => new Interval[] { 0, (Interval)lead * lead / 2 }.Distinct()
                .Select(moment => new PeakGains(new LoopEquations(gains, lead, moment))).ToArray()),
        ];
        Interval Larger(PeakGains[] both, ClaimedOutput output, LoopInput input) => both.Select(end => end.Of(output, input))
            .Aggregate((a, b) => new Interval(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High)));
        return
        [
            .. Enum.GetValues<ClaimedOutput>().Select(output =>
                ends.Select(both => Enum.GetValues<LoopInput>().Select(input => Larger(both, output, input)).ToArray())
                    .ToArray()),
        ];
    }
}
