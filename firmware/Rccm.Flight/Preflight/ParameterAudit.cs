using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Reads the parameters that the dialect has rules for, over and over until take-off, and corrects them if told to.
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
    }

    public ParameterRule[] Rules => autopilot.Dialect == null ? noRules : autopilot.Dialect.Rules;

    /// <summary>Whether a parameter is wrong, and will not be corrected by us.</summary>
    public bool AnyWrong { get; private set; }

    /// <summary>Whether a parameter has not been heard yet, or is being corrected.</summary>
    public bool AnyPending { get; private set; } = true;

    /// <summary>The value of a parameter that has a rule, if it has been heard.</summary>
    public double ValueOr(string name, double otherwise)
    {
        foreach (ParameterReading reading in readings)
        {
            if (reading.Name == name)
            {
                return reading.Value;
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
        bool bytewise = dialect.SendsIntegersBytewise && message.ParamType != MavParamType.Real32;
        double value = bytewise ? (int)FloatBits.ToUInt32(message.Value) : (double)message.Value;
        for (int i = 0; i < dialect.Rules.Length && PortableMath.IsFinite(value); i++)
        {
            ParameterRule rule = dialect.Rules[i];
            string? name = message.ParamId.Is(rule.Name) ? rule.Name : message.ParamId.Is(rule.OtherName) ? rule.OtherName : null;
            if (name != null && (readings[i].Name == null || readings[i].Value != value))
            {
                readings[i] = new ParameterReading { Name = name, Value = value, Type = message.ParamType };
                Summarise();
            }
        }
    }

    private bool WillCorrect(int rule) =>
        mayWrite && !autopilot.Armed && Rules[rule].Settable && readings[rule].Attempts < MostWrites;

    private void Summarise()
    {
        AnyWrong = false;
        AnyPending = false;
        for (int i = 0; i < Rules.Length; i++)
        {
            AnyWrong |= IsWrong(i) && !WillCorrect(i);
            AnyPending |= IsUnheard(i) || (IsWrong(i) && WillCorrect(i));
        }
    }

    private void Read(ParameterRule rule, ref ParameterReading reading)
    {
        string name = reading.Name ?? (reading.Attempts++ % 2 == 0 ? rule.Name : rule.OtherName);
        uplink.Writer.Write(new ParamRequestRead
        {
            TargetSystem = uplink.System,
            TargetComponent = uplink.Component,
            ParamId = FixedText.Of(name),
            ParamIndex = -1,
        });
    }

    private void Write(Dialect dialect, ParameterRule rule, ref ParameterReading reading)
    {
        double value = rule.Correction(reading.Value);
        bool bytewise = dialect.SendsIntegersBytewise && reading.Type != MavParamType.Real32;
        uplink.Writer.Write(new ParamSet
        {
            TargetSystem = uplink.System,
            TargetComponent = uplink.Component,
            ParamId = FixedText.Of(reading.Name!),
            Value = bytewise ? FloatBits.FromUInt32((uint)(int)value) : (float)value,
            ParamType = reading.Type,
        });
        if (reading.Attempts++ == 0)
        {
            announcer.Say(MavSeverity.Notice, "setting ", reading.Name!, value);
        }
    }
}
