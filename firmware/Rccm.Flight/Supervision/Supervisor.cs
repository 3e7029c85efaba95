using static Rccm.Flight.Conditions;
using static Rccm.Flight.FlightPhase;

namespace Rccm.Flight;

/// <summary>
/// The mission as a state machine. Control is taken only through Ready, which a vehicle that is already engaged
/// cannot reach. Nothing leads out of HandOver but Done, and nothing leads out of Done.
/// </summary>
internal sealed class Supervisor
{
    /// <summary>The phases in which the vehicle is ours.</summary>
    public const FlightPhase InControl = Spool | TakeOff | Enter | Track | Hold;

    /// <summary>The first row that matches is taken: all of "when" must hold, and none of "unless".</summary>
#pragma warning disable format
    private static readonly Transition[] Table = new Transition[]
    {
        //  from              when                 unless              to        outcome
        new(Wait | Ready,     Stop,                None,               Done,     FlightOutcome.Stopped),
        new(Wait | Ready,     Refused,             None,               Done,     FlightOutcome.Refused),
        new(Wait,             Cleared | CheckOnly, None,               Done,     FlightOutcome.Checked),
        new(Wait,             Cleared,             Engaged,            Ready,    FlightOutcome.None),
        new(Ready,            Cleared | Engaged,   Fault | Airborne,   Spool,    FlightOutcome.None),
        new(Ready,            Cleared | Engaged,   Fault,              Enter,    FlightOutcome.None),
        new(Ready,            Engaged,             None,               HandOver, FlightOutcome.Aborted),
        new(Ready,            None,                Cleared,            Wait,     FlightOutcome.None),
        new(Ready,            Start,               Armed,              Arm,      FlightOutcome.None),

        new(Arm,              Armed,               Engaged,            Done,     FlightOutcome.TakenOver),
        new(InControl,        None,                Engaged,            Done,     FlightOutcome.TakenOver),
        new(Arm | InControl,  Stop,                None,               HandOver, FlightOutcome.Stopped),
        new(Arm | InControl,  Fault,               None,               HandOver, FlightOutcome.Aborted),

        new(Arm,              Engaged,             None,               Spool,    FlightOutcome.None),
        new(Arm,              Overdue,             None,               HandOver, FlightOutcome.Refused),
        new(Spool,            Finished,            None,               TakeOff,  FlightOutcome.None),
        new(TakeOff,          Finished,            None,               Enter,    FlightOutcome.None),
        new(Enter,            Finished,            None,               Track,    FlightOutcome.None),
        new(Track,            Finished,            None,               Hold,     FlightOutcome.None),
        new(Hold,             Finished | StayUp,   None,               HandOver, FlightOutcome.Completed),
        new(Hold,             Finished,            None,               Land,     FlightOutcome.None),

        new(Land,             None,                Armed,              Done,     FlightOutcome.Completed),
        new(Land,             None,                Engaged | Landing,  Done,     FlightOutcome.TakenOver),
        new(Land,             Stop,                None,               HandOver, FlightOutcome.Stopped),
        new(Land,             Engaged | Fault,     None,               HandOver, FlightOutcome.Aborted),
        new(Land,             Overdue,             None,               HandOver, FlightOutcome.Aborted),

        new(HandOver,         None,                Engaged,            Done,     FlightOutcome.None),
        new(HandOver,         Overdue,             None,               Done,     FlightOutcome.Aborted),
    };
#pragma warning restore format

    public FlightPhase Phase { get; private set; } = Wait;

    public FlightOutcome Outcome { get; private set; }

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

        public Transition(FlightPhase from, Conditions when, Conditions unless, FlightPhase to, FlightOutcome outcome)
        {
            From = from;
            When = when;
            Unless = unless;
            To = to;
            Outcome = outcome;
        }
    }
}
