using Rccm.Control;

namespace Rccm.Trials.Adversaries;

/// <summary>
/// The northward axis of a vehicle that holds its height, and whose pitch rate follows a dead time and then a lag.
/// </summary>
internal sealed class LaggedVehicle(double lag, double delay, double gravity)
{
    private const int Substeps = 4;

    private readonly Queue<double> onTheirWay = [];
    private double position, velocity, pitch, rate;

    public StateEstimate State => new()
    {
        PositionNed = new Vec3(position, 0, 0),
        VelocityNed = new Vec3(velocity, 0, 0),
        Attitude = Quat.FromRollPitchYaw(0, pitch, 0),
        RatesFrd = new Vec3(0, rate, 0),
    };

    public void Step(double pitchRate, double push, double dt)
    {
        double h = dt / Substeps, kept = lag > 0 ? Math.Exp(-h / lag) : 0;
        for (int i = 0; i < Substeps; i++)
        {
            onTheirWay.Enqueue(pitchRate);
            double wanted = onTheirWay.Count > Math.Round(delay / h) ? onTheirWay.Dequeue() : 0;
            double turn = (wanted * h) + ((rate - wanted) * lag * (1 - kept));
            double acceleration = push - (gravity * Math.Tan(pitch + (turn / 2)));
            position += h * (velocity + (h * acceleration / 2));
            (velocity, pitch, rate) = (velocity + (h * acceleration), pitch + turn, wanted + (kept * (rate - wanted)));
        }
    }
}
