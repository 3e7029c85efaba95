namespace Rccm.Calibration;

/// <summary>What to fly to show a value. <see cref="CalibrationFlight"/> does all of it.</summary>
internal static class FlightAdvice
{
    public const string Hover = "hover";
    public const string HardClimbs = "climb and descend hard";
    public const string QuickThrust = "change the thrust quickly";
    public const string ToAndFro = "fly to and fro at 3 m/s";
    public const string UpAndDown = "climb and descend at 2 m/s";
    public const string SlowAndFast = "fly both slowly and fast";
    public const string RollAndPitch = "roll and pitch briskly";
    public const string Turns = "turn left and right";
    public const string Longer = "fly for 5 s or more with an estimate of position";
    public const string UnderRccm = "give the .tlog of a flight under rccm-flight";
}
