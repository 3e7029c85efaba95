using Rccm.Records.Traces;
using Rccm.Trials.Judging;

namespace Rccm.Trials;

/// <summary>Flies one scenario from start to end, faster than real time, and judges it.</summary>
internal static class Trial
{
    /// <param name="scenario">What to fly.</param>
    /// <param name="keepTrace">False leaves the trace empty, which is all that a campaign needs.</param>
    /// <param name="telemetry">Where to write a .tlog, if anywhere.</param>
    /// <param name="cancel">Checked on every tick.</param>
    public static Run Fly(Scenario scenario, bool keepTrace = true, Stream? telemetry = null, CancellationToken cancel = default)
    {
        var referee = new Referee(scenario, keepTrace);
        if (scenario.NineState)
        {
            return new NineStateTrial(scenario, referee).Fly(cancel);
        }

        var flight = new Lockstep(scenario) { Traffic = telemetry is null ? null : new(telemetry) };
        while (!flight.IsOver)
        {
            cancel.ThrowIfCancellationRequested();
            flight.Step();
            referee.Observe(new Claim(flight.Status, flight.Loop.Controller), Truth.Of(flight.Vehicle));
        }

        return referee.Conclude(flight.Loop.Refusals(), flight.Escort);
    }
}
