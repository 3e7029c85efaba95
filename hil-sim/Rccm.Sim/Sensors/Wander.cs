using Rccm.Sim.Geometry;

namespace Rccm.Sim.Sensors;

/// <summary>
/// A smooth random error of unit variance on each axis, which forgets itself in about <paramref name="seconds"/>.
/// </summary>
internal sealed class Wander(Noise noise, double seconds)
{
    private Vector3D rough = noise.Normal3();
    private Vector3D smooth;

    public Vector3D Advance(double dt)
    {
        // A Gauss–Markov process through a low-pass of the same time constant, which halves its variance.
        double kept = seconds / (seconds + dt);
        rough = (kept * rough) + (Math.Sqrt(1 - (kept * kept)) * noise.Normal3());
        smooth += (1 - kept) * (rough - smooth);
        return Math.Sqrt(2) * smooth;
    }
}
