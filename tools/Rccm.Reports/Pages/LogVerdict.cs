using Rccm.Flight;
using Rccm.Formats.Logs;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>The verdict and the headline figures of a controller log. It takes the ticks one by one.</summary>
internal sealed class LogVerdict
{
    private FlightStatus last;
    private FlightStatus? firstDoubted;
    private bool finished;
    private long tracked, certified;
    private double tube, largestError, oldestState;

    public void Add(in FlightStatus tick)
    {
        if (tick.Phase == FlightPhase.Track)
        {
            (tracked, certified, finished) = (tracked + 1, certified + (tick.Certified ? 1 : 0), false);
            firstDoubted ??= tick.Certified ? null : tick;
            tube = Math.Max(tube, tick.Tube);
            largestError = Math.Max(largestError, (tick.PositionNed - tick.ReferencePositionNed).Length);
            oldestState = Math.Max(oldestState, tick.StateAge);
        }

        finished |= last.Phase == FlightPhase.Track && tick.Phase == FlightPhase.Hold;
        last = tick;
    }

    public Page AddTo(Page page, FlightCharts charts, IReadOnlyDictionary<string, double> terms)
    {
        IEnumerable<string> reasons =
            Reasons(charts.Origin).Concat(Remedy.For(firstDoubted?.Doubts ?? Doubts.None, last.Faults, charts.Wind, terms));
        if (tracked == 0)
        {
            return page.Verdict(Tone.Bad, "Not certified: the plan was never flown", reasons);
        }

        string certain = terms.ContainsKey(FlightTerms.PositionError) ? "Certified" : "Certified about the estimate";
        page = finished && firstDoubted is null
            ? page.Verdict(Tone.Good, certain, "The whole plan was flown, and the guarantee was claimed on every tick of it.")
            : page.Verdict(Tone.Doubtful, "Not certified", reasons);
        return page.Figures(
            ("Tube", Words.Metres(tube)),
            ("Largest error, against the estimate", Words.Metres(largestError)),
            ("Certified ticks", Words.Share((double)certified / tracked)),
            ("Oldest state", $"{oldestState * 1000:0} ms"));
    }

    private IEnumerable<string> Reasons(double origin)
    {
        if (firstDoubted is { } doubted)
        {
            yield return $"From {doubted.Time - origin:0.00} s: {Wording.Of(doubted.Doubts)}.";
        }

        if (!finished)
        {
            yield return last.Phase != FlightPhase.Done
                ? $"The log ends at {last.Time - origin:0.00} s, in the phase '{Wording.Of(last.Phase)}'."
                : Words.Sentence(
                    $"the flight ended as {Wording.Of(last.Outcome)}" + (last.Faults == 0 ? "" : $": {Wording.Of(last.Faults)}"));
        }
    }
}
