using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>All that differs between autopilots.</summary>
internal abstract class Dialect
{
    /// <summary>
    /// The longest that an autopilot may fly our last command after the stream stops. At a brisk 1.5 rad/s that is 26° of tilt.
    /// </summary>
    protected const double LongestCommandTimeout = 0.3;

    public abstract string Name { get; }

    /// <summary>The one or two messages that together give the state.</summary>
    public abstract int[] StateMessages { get; }

    /// <summary>The message that carries the estimator's flags.</summary>
    public abstract int HealthMessage { get; }

    /// <summary>The parameter in which it keeps the throttle that carries the vehicle.</summary>
    public abstract string HoverParameter { get; }

    /// <summary>Whether it takes TIMESYNC for a broadcast, and passes each one on to the pilot's radio.</summary>
    public virtual bool ForwardsTimeRequests => false;

    /// <summary>Whether the external-control mode can be chosen only while setpoints are arriving.</summary>
    public abstract bool NeedsSetpointsToEngage { get; }

    /// <summary>Whether an integer parameter travels as its bytes, not as its value.</summary>
    public abstract bool SendsIntegersBytewise { get; }

    /// <summary>The radius of the sphere on which its estimator turns latitude and longitude into metres.</summary>
    public abstract double EarthRadius { get; }

    public abstract ParameterRule[] Rules { get; }

    /// <summary>Whether the autopilot is known to leave the correction of thrust for battery voltage to us.</summary>
    public abstract bool ThrustFollowsVoltage(ParameterAudit parameters);

    /// <summary>The gains, for roll and pitch, of an angle loop that the autopilot closes around our rate commands.</summary>
    public virtual Vec3 AngleGains(ParameterAudit parameters) => Vec3.Zero;

    /// <summary>The seconds after arming for which the motors may not yet obey a thrust command.</summary>
    public virtual double SpoolTime(ParameterAudit parameters) => 0;

    /// <summary>Whether it would stop the vehicle if we died, given that its parameters keep to the rules.</summary>
    public virtual bool StopsWithoutUs(Connection link, double now) => true;

    /// <summary>The value of a parameter.</summary>
    public double Decode(in ParamValue message) =>
        IsBytewise(message.ParamType) ? (int)FloatBits.ToUInt32(message.Value) : (double)message.Value;

    public float Encode(double value, MavParamType type) =>
        IsBytewise(type) ? FloatBits.FromUInt32((uint)(int)value) : (float)value;

    public bool CarriesState(int messageId) =>
        messageId == StateMessages[0] || messageId == StateMessages[StateMessages.Length - 1];

    public AutopilotMode ModeOf(uint customMode) =>
        customMode == CustomMode(AutopilotMode.External) ? AutopilotMode.External
        : customMode == CustomMode(AutopilotMode.Hold) ? AutopilotMode.Hold
        : customMode == CustomMode(AutopilotMode.Land) ? AutopilotMode.Land
        : AutopilotMode.Other;

    public abstract CommandLong ModeCommand(AutopilotMode mode);

    /// <summary>The mode as HEARTBEAT reports it.</summary>
    protected abstract uint CustomMode(AutopilotMode mode);

    protected static CommandLong SetMode(uint first, uint second) =>
        new() { Command = MavCmd.DoSetMode, Param1 = (uint)MavModeFlag.CustomModeEnabled, Param2 = first, Param3 = second };

    private bool IsBytewise(MavParamType type) => SendsIntegersBytewise && type != MavParamType.Real32;
}
