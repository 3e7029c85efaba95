using static Rccm.Flight.Conditions;
using static Rccm.Flight.FlightPhase;

namespace Rccm.Flight;

/// <summary>
/// The mission as a state machine. Control is taken only through Ready, which a vehicle that is already engaged
/// cannot reach, and only by leave to arm or by a switch thrown after arming.
/// Nothing leads out of HandOver but Done, and nothing leads out of Done.
/// </summary>
internal sealed class Supervisor
{
    /// <summary>The phases in which the vehicle is ours.</summary>
    public const FlightPhase InControl = Spool | TakeOff | Enter | Track | Hold;

    /// <summary>The first row that matches is taken: all of "when" must hold, and none of "unless".</summary>
#pragma warning disable format
    private static readonly Transition[] Table = new Transition[]
    {
        //  from             when                 unless             to        outcome and ending
        new(Wait | Ready,    Stop,                None,              Done,     FlightOutcome.Stopped),
        new(Wait | Ready,    Refused,             None,              Done,     FlightOutcome.Refused),
        new(Wait,            Cleared | CheckOnly, None,              Done,     FlightOutcome.Checked),
        new(Wait,            Cleared,             Engaged,           Ready),
        new(Ready,           Engaged,             Switched,          Done,     FlightOutcome.TakenOver, Ending.ArmedInMode),
        new(Ready,           Cleared | Engaged,   Fault | Airborne,  Spool),
        new(Ready,           Cleared | Engaged,   Fault,             Enter),
        new(Ready,           Engaged,             Cleared,           HandOver, FlightOutcome.Aborted, Ending.NotCleared),
        new(Ready,           Engaged,             None,              HandOver, FlightOutcome.Aborted),
        new(Ready,           None,                Cleared,           Wait),
        new(Ready,           Start,               Armed,             Arm),

        new(Arm,             None,                Start,             Done,     FlightOutcome.TakenOver, Ending.Forestalled),
        new(Arm,             Armed,               Engaged,           Done,     FlightOutcome.TakenOver, Ending.Forestalled),
        new(InControl,       Stalled,             Engaged,           Done,     FlightOutcome.Aborted),
        new(InControl,       Failsafe,            Engaged,           Done,     FlightOutcome.TakenOver, Ending.Failsafe),
        new(InControl,       None,                Armed,             Done,     FlightOutcome.TakenOver, Ending.Disarmed),
        new(InControl,       None,                Engaged,           Done,     FlightOutcome.TakenOver, Ending.ModeChanged),
        new(Arm | InControl, Stop,                None,              HandOver, FlightOutcome.Stopped),
        new(Arm | InControl, Fault,               None,              HandOver, FlightOutcome.Aborted),

        new(Arm,             Denied,              None,              HandOver, FlightOutcome.Refused),
        new(Arm,             Engaged,             None,              Spool),
        new(Arm,             Overdue,             None,              HandOver, FlightOutcome.Refused),
        new(Spool,           Finished,            None,              TakeOff),
        new(TakeOff,         Finished,            None,              Enter),
        new(Enter,           Finished,            None,              Track),
        new(Track,           Finished,            None,              Hold),
        new(Hold,            Finished | StayUp,   None,              HandOver, FlightOutcome.Completed),
        new(Hold,            Finished,            None,              Land),

        new(Land,            None,                Armed,             Done,     FlightOutcome.Completed),
        new(Land,            Failsafe,            Engaged | Landing, Done,     FlightOutcome.TakenOver, Ending.Failsafe),
        new(Land,            None,                Engaged | Landing, Done,     FlightOutcome.TakenOver, Ending.ModeChanged),
        new(Land,            Stop,                None,              HandOver, FlightOutcome.Stopped),
        new(Land,            Engaged | Fault,     None,              HandOver, FlightOutcome.Aborted),
        new(Land,            Overdue,             None,              HandOver, FlightOutcome.Aborted, Ending.NoLanding),

        new(HandOver,        None,                Engaged,           Done),
        new(HandOver,        Overdue,             None,              Done,     FlightOutcome.Aborted, Ending.Unanswered),
    };
#pragma warning restore format

    public FlightPhase Phase { get; private set; } = Wait;

    public FlightOutcome Outcome { get; private set; }

    public Ending Ending { get; private set; }

    /// <summary>When the phase began.</summary>
    public double Since { get; private set; }

    public bool IsIn(FlightPhase phases) => (Phase & phases) != 0;

    /// <summary>Takes at most one transition, and says whether it did.</summary>
    public bool Step(Conditions conditions, double now)
    {
        foreach (Transition row in Table)
        {
            if ((row.From & Phase) != 0 && (conditions & row.When) == row.When && (conditions & row.Unless) == 0)
            {
                Phase = row.To;
                Outcome = row.Outcome == FlightOutcome.None ? Outcome : row.Outcome;
                Ending = row.Ending == Ending.None ? Ending : row.Ending;
                Since = now;
                return true;
            }
        }

        return false;
    }

    private sealed class Transition
    {
        public readonly FlightPhase From;
        public readonly Conditions When;
        public readonly Conditions Unless;
        public readonly FlightPhase To;
        public readonly FlightOutcome Outcome;
        public readonly Ending Ending;

        public Transition(
            FlightPhase from, Conditions when, Conditions unless, FlightPhase to, FlightOutcome outcome = FlightOutcome.None,
            Ending ending = Ending.None)
        {
            From = from;
            When = when;
            Unless = unless;
            To = to;
            Outcome = outcome;
            Ending = ending;
        }
    }
}
