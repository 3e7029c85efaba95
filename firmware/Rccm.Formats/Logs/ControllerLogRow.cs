using Rccm.Flight;

namespace Rccm.Formats.Logs;

/// <summary>One tick of a controller log.</summary>
internal struct ControllerLogRow
{
    public FlightStatus Status;

    /// <summary>The seconds by which the tick started late.</summary>
    public double Lateness;

    /// <summary>The seconds that it took.</summary>
    public double Work;
}
