using System.Numerics;
using Rccm.Control;

namespace TrackFromCode;

/// <summary>A point mass whose body rates follow their command with a lag. The wind is an acceleration, in m/s².</summary>
internal sealed class ToyVehicle(Vec3 startNed, Vec3 windNed)
{
    public const double RateLag = 0.05;

    private Quaternion attitude = Quaternion.Identity;
    private StateEstimate state = new() { PositionNed = startNed, Attitude = Quat.Identity };

    public StateEstimate State => state;

    public void Fly(double thrust, Vec3 ratesFrd, double dt)
    {
        state.RatesFrd += dt / RateLag * (ratesFrd - state.RatesFrd);
        Vec3 halfTurn = dt / 2 * state.RatesFrd;
        attitude = Quaternion.Normalize(attitude * new Quaternion((float)halfTurn.X, (float)halfTurn.Y, (float)halfTurn.Z, 1));
        Vector3 down = Vector3.Transform(Vector3.UnitZ, attitude);

        state.Attitude = new Quat(attitude.W, attitude.X, attitude.Y, attitude.Z);
        state.VelocityNed += dt * (new Vec3(0, 0, 9.81) - (thrust * new Vec3(down.X, down.Y, down.Z)) + windNed);
        state.PositionNed += dt * state.VelocityNed;
    }
}
