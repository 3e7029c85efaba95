using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>
/// Plays seeded, random orders of events at the whole flight loop. Consent is reckoned here from what the people did, apart from
/// anything that the flight code believes.
/// </summary>
public class ConsentPropertyTests
{
    private const int Events = 12;

    /// <summary>The least time between two events: what is done and undone between two heartbeats cannot be seen.</summary>
    private const double Reaction = 0.15;

    /// <summary>A heartbeat's way down and a command's way up. What is done meanwhile cannot stop the command.</summary>
    private const double RoundTrip = 0.012;

    private enum Deed
    {
        Arm,
        Disarm,
        ArmInExternalMode,
        SelectExternalMode,
        SelectPilotMode,
        SelectHold,
        TakeOff,
        PressButton,
        PressSafetySwitch,
        LoseSatellites,
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void In_no_order_of_events_do_the_motors_start_or_control_return_without_fresh_consent(string autopilot)
    {
        int orders = Environment.GetEnvironmentVariable("RCCM_LONG_TESTS") is { Length: > 0 } ? 300 : 40;
        Play[] plays = [.. Enumerable.Range(0, orders).Select(seed => new Play(autopilot, seed).Run())];

        // It would also hold of a service that never did anything.
        Assert.Contains(plays, play => play.ArmedByUs);
        Assert.Contains(plays, play => play.Flown && !play.ArmedByUs);
        Assert.Contains(plays, play => !play.Flown);
    }

    private sealed class Play
    {
        private readonly Random random;
        private readonly TestFlight flight;
        private readonly List<string> story = [];
        private double leaveUntil;
        private double switchedAt = double.NegativeInfinity;
        private double engagedAt = double.NegativeInfinity;
        private bool released;
        private int commandsJudged;

        public Play(string autopilot, int seed)
        {
            random = new(seed);
            bool armFlag = random.Next(2) == 0;
            Scenario scenario = TestFlight.On(autopilot, Plans.Hover(1)).Told(settings => settings.Arm = armFlag);
            flight = new(scenario with { Autopilot = scenario.Autopilot with { BootSeconds = 0 } });
            Autopilot.SafetySwitchOn = random.Next(4) == 0;
            leaveUntil = armFlag ? double.PositiveInfinity : double.NegativeInfinity;
            story.Add($"seed {seed}, --arm {armFlag}, safety {Autopilot.SafetySwitchOn}");
        }

        public bool ArmedByUs { get; private set; }

        public bool Flown { get; private set; }

        private AutopilotModel Autopilot => flight.Autopilot;

        private double Now => flight.Status.Time;

        public Play Run()
        {
            for (int i = 0; i < Events; i++)
            {
                for (double end = Now + Reaction + (0.5 * random.NextDouble()); Now < end;)
                {
                    Step();
                }

                Do(random.GetItems(Enum.GetValues<Deed>(), 1)[0]);
            }

            return this;
        }

        private void Do(Deed deed)
        {
            story.Add($"{Now:F2} {deed}");
            (bool armed, FlightMode mode) = (Autopilot.Armed, Autopilot.Mode);
            switch (deed)
            {
                case Deed.Arm: Autopilot.PilotArms(); break;
                case Deed.Disarm: Autopilot.PilotDisarms(); break;
                case Deed.ArmInExternalMode: _ = Autopilot.PilotEngagesCompanion() && Autopilot.PilotArms(); break;
                case Deed.SelectExternalMode: Autopilot.PilotEngagesCompanion(); break;
                case Deed.SelectPilotMode: Autopilot.PilotTakesOver(); break;
                case Deed.SelectHold: Autopilot.PilotSelects(FlightMode.Hold); break;
                case Deed.TakeOff: Autopilot.PilotTakesOff(height: 2); break;
                case Deed.PressSafetySwitch: Autopilot.SafetySwitchOn = !Autopilot.SafetySwitchOn && !armed; break;
                case Deed.LoseSatellites: Autopilot.Estimator.Aiding.Lost ^= true; break;
                default:
                    flight.Loop.RequestStart();
                    leaveUntil = flight.Status.Phase == FlightPhase.Ready && !armed ? double.PositiveInfinity : leaveUntil;
                    break;
            }

            bool switched = Autopilot.Mode != mode;
            switchedAt = armed && switched && Autopilot.Mode == FlightMode.Companion ? Now : switchedAt;
            if ((switched && Now - engagedAt > RoundTrip) || Autopilot.Armed != armed)
            {
                leaveUntil = Math.Min(leaveUntil, Now + RoundTrip);
            }
        }

        private void Step()
        {
            bool wasOurs = (flight.Status.Phase & Supervisor.InControl) != 0, wasArmed = Autopilot.Armed;
            flight.For(0.001);
            ArmedByUs |= Autopilot.Armed && !wasArmed;
            for (; commandsJudged < flight.Commands.Count; commandsJudged++)
            {
                Judge(flight.Commands[commandsJudged].Command);
            }

            bool ours = (flight.Status.Phase & Supervisor.InControl) != 0;
            Require(!ours || wasOurs || ArmedByUs || Now - switchedAt < 2 * Reaction, "took control unasked");
            Require(!ours || !released, "took control back");
            Require(Flown || ours || !Autopilot.Landed || flight.Status.Throttle == 0, "gave throttle on the ground");
            released |= wasOurs && !ours;
            Flown |= ours;
        }

        private void Judge(CommandLong command)
        {
            bool arms = command.Command == MavCmd.ComponentArmDisarm;
            bool engages = command.Command == MavCmd.DoSetMode && flight.Status.Phase == FlightPhase.Arm;
            Require(!(arms || engages) || Now < leaveUntil, "commanded without leave");
            leaveUntil = arms ? double.NegativeInfinity : engages ? double.PositiveInfinity : leaveUntil;
            engagedAt = engages ? Now : engagedAt;
        }

        private void Require(bool holds, string otherwise)
        {
            if (!holds)
            {
                Assert.Fail($"At {Now:F2} s it {otherwise}: {string.Join("; ", story)}");
            }
        }
    }
}
