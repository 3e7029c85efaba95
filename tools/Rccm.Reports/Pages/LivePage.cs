using System.Text.Json;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Plans;
using Rccm.Planning;
using Rccm.Records.Traces;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>One instant of a guided flight, and the page that follows it. It never changes, so any thread may draw it.</summary>
/// <param name="Problem">The scene, the conditions and the tube.</param>
/// <param name="SceneNumber">Changes with the scene, which makes the page load again.</param>
/// <param name="Plan">What is still to be flown.</param>
/// <param name="Report">The flight's last, or null if it is not heard.</param>
/// <param name="News">What the guide last said.</param>
internal sealed record LivePage(PlanningProblem Problem, int SceneNumber, Trajectory Plan, CourseReport? Report, string News)
{
    private const int SamplesPerPiece = 12;

    /// <summary>Whether the plan is known to come too near to an obstacle.</summary>
    public bool IsBlocked { get; init; }

    public bool IsPaused { get; init; }

    private bool IsCertified => Report is { Doubts: Doubts.None } && !IsBlocked;

    public string Html()
    {
        var start = new TraceRow { Phase = TraceRow.Tracking, PositionNed = Plan.Sample(0).PositionNed, Tube = Problem.Tube };
        return new Page("in flight") { FetchesItsState = true }
            .Verdict(Tone.Doubtful, "Loading", "")
            .Add($"""<dl class="figures" id="figures" data-scene="{SceneNumber}"></dl>""")
            .Paragraph(
                $"The tube holds in {StatedConditions.Describe(Problem.Conditions)}, " + (Problem.Conditions.HasPositionError
                ? FormattableString.Invariant($"with a position error of up to {Problem.Conditions.PositionError} m.")
                : "about the estimate."))
            .View([start with { ReferenceNed = start.PositionNed }], Problem.Scene.Meshes(Plan))
            .Script("view.js", "live.js")
            .ToString();
    }

    public string Json() => JsonSerializer.Serialize(new
    {
        scene = SceneNumber,
        tone = (IsCertified ? Tone.Good : Report is { IsOpen: true } ? Tone.Bad : Tone.Doubtful).ToString().ToLowerInvariant(),
        headline = Report is not { } report ? "The vehicle is not heard"
            : IsBlocked ? "The plan is not clear of the scene"
            : IsCertified ? IsPaused ? "Certified, and paused" : "Certified"
            : report.IsOpen ? $"Not certified: {Wording.Of(report.Doubts)}"
            : $"Not on a plan: {Wording.Of(report.Phase)}",
        news = News,
        figures = Figures().Select(figure => new[] { figure.Label, FormattableString.Invariant(figure.Value) }),
        tube = Report?.Tube ?? Problem.Tube,
        plan = Plan.Pieces().SelectMany(piece => piece.Samples(SamplesPerPiece))
            .Select(point => FlightView.Point(point.PositionNed)),
        vehicle = Report is { } heard ? FlightView.Point(heard.PositionNed) : null,
        status = IsCertified ? "certified" : Report is { IsOpen: true } ? "uncertified" : "other",
    });

    private IEnumerable<(string Label, FormattableString Value)> Figures()
    {
        yield return ("Tube", $"{Report?.Tube ?? Problem.Tube:0.000} m");
        if (Report is { IsOpen: true } report)
        {
            TubeBudget budget = Problem.Closure.Budget;
            yield return ("Distance from the plan", $"{report.Error:0.000} of {budget.AboutEstimate:0.000} m");
            yield return ("Push of the wind",
                $"{report.Push:0.00} of {budget.Allowed.Fast + budget.Allowed.SlowLevel:0.00} m/s²");
            yield return ("Straying of the rate loop", $"{report.TiltResidual:0.00} of {budget.TiltResidual:0.00} m/s²");
            yield return ("Latency", $"{1e3 * report.Latency:0} of {1e3 * Problem.Vehicle.Tolerances.Values.Latency:0} ms");
            yield return ("Battery", $"{100 * report.Charge:0}%");
            yield return ("At rest in", $"{Math.Max(report.End - report.Time, 0):0.0} s");
        }
    }
}
