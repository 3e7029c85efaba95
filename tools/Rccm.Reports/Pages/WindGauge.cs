using Rccm.Control;
using Rccm.Formats.Logs;
using Rccm.Records.Traces;

namespace Rccm.Reports.Pages;

/// <summary>The level wind that would explain the estimated push, by the drag in the vehicle's file.</summary>
internal sealed class WindGauge(IReadOnlyDictionary<string, double> terms)
{
    private readonly double linear = terms.GetValueOrDefault(FlightTerms.RotorDrag);
    private readonly double square = terms.GetValueOrDefault(FlightTerms.BodyDrag);

    /// <summary>On the way to the plan and on it, in m/s. Zero if the drag is not known.</summary>
    public double Peak { get; private set; }

    /// <summary>Likewise, of the level push, in m/s².</summary>
    public double HardestPush { get; private set; }

    public double Speed(TraceRow row)
    {
        // The push is the drag of the air as it meets the vehicle, less that of still air, which the controller expects.
        Vec3 velocity = new(row.VelocityNed.X, row.VelocityNed.Y, 0);
        Vec3 drag = new Vec3(row.DisturbanceNed.X, row.DisturbanceNed.Y, 0).Plus(-linear - (square * velocity.Length), velocity);
        double perDrag = 2 / (linear + Math.Sqrt((linear * linear) + (4 * square * drag.Length)));
        return linear + square > 0 ? velocity.Plus(perDrag, drag).Length : double.NaN;
    }

    public void Add(in TraceRow row)
    {
        if (row.Phase is TraceRow.Tracking or "enter")
        {
            Peak = double.MaxNumber(Peak, Speed(row));
            HardestPush = double.MaxNumber(HardestPush, double.Hypot(row.DisturbanceNed.X, row.DisturbanceNed.Y));
        }
    }
}
