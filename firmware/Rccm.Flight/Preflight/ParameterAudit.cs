using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Reads the parameters that the dialect has rules for, over and over until take-off, and corrects them if told to:
/// once, after the host has saved the old value, and never against a later change.
/// </summary>
internal sealed class ParameterAudit
{
    /// <summary>One request at a time: ArduPilot drops those that overflow its short queue.</summary>
    private const double RequestInterval = 0.03;

    /// <summary>A parameter that is still wrong after this many writes is refused.</summary>
    private const int MostWrites = 5;

    private readonly AutopilotView autopilot;
    private readonly Uplink uplink;
    private readonly Announcer announcer;
    private readonly bool mayWrite;
    private readonly ParameterReading[] readings;
    private readonly Every request = new(RequestInterval);
    private readonly ParameterRule[] noRules = new ParameterRule[0];
    private int turn;

    public ParameterAudit(AutopilotView autopilot, Uplink uplink, Announcer announcer, bool mayWrite)
    {
        this.autopilot = autopilot;
        this.uplink = uplink;
        this.announcer = announcer;
        this.mayWrite = mayWrite;
        readings = new ParameterReading[autopilot.MostRules];
        Changes = new ParameterChanges(autopilot.MostRules);
    }

    public ParameterChanges Changes { get; }

    public ParameterRule[] Rules => autopilot.Dialect == null ? noRules : autopilot.Dialect.Rules;

    /// <summary>Whether a parameter is wrong, and will not be corrected by us.</summary>
    public bool AnyWrong { get; private set; }

    /// <summary>Whether one of those changes what our commands mean.</summary>
    public bool MeaningChanged { get; private set; }

    /// <summary>Whether a parameter has not been heard yet, or is being corrected.</summary>
    public bool AnyPending { get; private set; } = true;

    /// <summary>The value of a parameter that has a rule, if it has been heard.</summary>
    public double ValueOr(string name, double otherwise)
    {
        for (int i = 0; i < Rules.Length; i++)
        {
            if (readings[i].Name != null && Rules[i].Name == name)
            {
                return readings[i].Value;
            }
        }

        return otherwise;
    }

    public ParameterReading Reading(int rule) => readings[rule];

    public bool IsWrong(int rule) => readings[rule].Name != null && !Rules[rule].Accepts(readings[rule].Value);

    public bool IsUnheard(int rule) => readings[rule].Name == null && Rules[rule].Required;

    /// <summary>Reads or writes the next parameter in turn.</summary>
    public void Poll(Dialect dialect, double now)
    {
        if (!request.IsDue(now))
        {
            return;
        }

        turn = (turn + 1) % dialect.Rules.Length;
        if (IsWrong(turn) && WillCorrect(turn))
        {
            Write(dialect, dialect.Rules[turn], ref readings[turn]);
        }
        else
        {
            Read(dialect.Rules[turn], ref readings[turn]);
        }

        Summarise();
    }

    public void On(in ParamValue message, Dialect dialect)
    {
        double value = dialect.Decode(message);
        for (int i = 0; i < dialect.Rules.Length && PortableMath.IsFinite(value); i++)
        {
            ParameterRule rule = dialect.Rules[i];
            string? name = message.ParamId.Is(rule.Name) ? rule.Name : message.ParamId.Is(rule.OtherName) ? rule.OtherName : null;
            if (name != null && (readings[i].Name == null || readings[i].Value != value))
            {
                bool isPilots = readings[i].Name != null || WasSetBefore(name);
                readings[i] = new ParameterReading { Name = name, Value = value, Type = message.ParamType, IsPilots = isPilots };
                Summarise();
            }
        }
    }

    private bool WillCorrect(int rule) =>
        mayWrite && !autopilot.Armed && Rules[rule].Settable && !readings[rule].IsPilots && readings[rule].Attempts < MostWrites;

    private bool WasSetBefore(string name)
    {
        bool found = false;
        foreach (string each in Changes.Earlier)
        {
            found |= each == name;
        }

        return found;
    }

    private void Summarise()
    {
        AnyWrong = MeaningChanged = false;
        AnyPending = false;
        for (int i = 0; i < Rules.Length; i++)
        {
            AnyWrong |= IsWrong(i) && !WillCorrect(i);
            MeaningChanged |= IsWrong(i) && !WillCorrect(i) && !Rules[i].IsFailsafe;
            AnyPending |= IsUnheard(i) || (IsWrong(i) && WillCorrect(i));
        }
    }

    private void Read(ParameterRule rule, ref ParameterReading reading) =>
        uplink.RequestParameter(reading.Name ?? (reading.Attempts++ % 2 == 0 ? rule.Name : rule.OtherName));

    private void Write(Dialect dialect, ParameterRule rule, ref ParameterReading reading)
    {
        double value = rule.Correction(reading.Value);
        if (reading.Change == 0)
        {
            Changes.Add(reading.Name!, reading.Value, value);
            reading.Change = Changes.Count;
            announcer.Say(MavSeverity.Notice, "setting ", reading.Name!, reading.Value, value);
        }

        if (reading.Change <= Changes.Saved)
        {
            reading.Attempts++;
            uplink.SetParameter(reading.Name!, dialect.Encode(value, reading.Type), reading.Type);
        }
    }
}
