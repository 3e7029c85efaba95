using System.Diagnostics;
using Rccm.Companion.Links;
using Rccm.Formats.Traces;
using Rccm.Trials.RealTime;

namespace Rccm.Sim.Tests.Trials;

/// <summary>Whole missions by the wall clock, over real links. Each takes half a minute, and needs a machine that is not overloaded.</summary>
public class RealTimeTests
{
    [Fact]
    public void A_mission_is_flown_over_a_pseudo_terminal()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using var scratch = new Scratch();
        (string near, string far) = (scratch.PathOf("companion"), scratch.PathOf("autopilot"));
        using Process cable = Process.Start(Needs.Program("socat"), [$"pty,raw,echo=0,link={near}", $"pty,raw,echo=0,link={far}"]);
        try
        {
            using ILink companion = Link.Open($"serial://{near}:921600"), autopilot = Link.Open($"serial://{far}:921600");
            var trial = new RealTimeTrial(Scenarios.On("px4") with { Link = new() { Baud = 921_600 } });
            AssertFlown(trial.Fly(companion, autopilot, Scenarios.Cancel));
        }
        finally
        {
            cable.Kill();
        }
    }

    [Fact]
    public void A_mission_is_flown_over_tcp()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using ILink autopilot = Link.Open("tcpin://127.0.0.1:0");
        using ILink companion = Link.Open($"tcpout://127.0.0.1:{autopilot.LocalPort}");

        AssertFlown(new RealTimeTrial(Scenarios.On("ardupilot")).Fly(companion, autopilot, Scenarios.Cancel));
    }

    private static void AssertFlown(Run run)
    {
        RunVerdict verdict = run.Record.Verdict;
        TestContext.Current.TestOutputHelper!.WriteLine($"{verdict.LargestError:F3} m, {verdict.CertifiedShare:P1} certified");
        Assert.True(verdict is { Completed: true, LeftTube: false, Collided: false, FalseGuarantees: 0 }, $"{verdict}");
    }
}
