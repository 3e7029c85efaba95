using RccmNative;

namespace Rccm.Control;

/// <summary>The geodesic law in the firmware's native code, behind the same controller as the managed laws.</summary>
internal sealed class NativeLaw : QuadrotorLaw
{
    private readonly float[] x = new float[ModelState.Count], xStar = new float[ModelState.Count];
    private readonly float[] uStar = new float[3], result = new float[5];

    /// <summary>
    /// The application and the firmware are flashed apart, and one's tubes must not be claimed for the other's metric.
    /// </summary>
    public NativeLaw()
    {
        if (Law.Fingerprint() != ExportedCertificate.Fingerprint)
        {
            throw new System.InvalidOperationException(
                "The firmware holds another certificate than this application. Rebuild it.");
        }
    }

    public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
    {
        Load(state, nominal.State);
        Put(uStar, 0, nominal.Input);
        int faults = Law.Control(x, xStar, uStar, result);
        input = new Vec3(result[0], result[1], result[2]);
        return Outcome(faults);
    }

    public override void Reset() => Law.Reset();

    private static void Put(float[] values, int start, Vec3 v)
    {
        values[start] = (float)v.X;
        values[start + 1] = (float)v.Y;
        values[start + 2] = (float)v.Z;
    }

    /// <summary>
    /// The reference's position is made the origin, so that rounding to single precision loses nothing far from home.
    /// </summary>
    private void Load(in ModelState state, in ModelState reference)
    {
        Put(x, 0, state.PositionNed - reference.PositionNed);
        Put(x, ModelState.VelocityIndex, state.VelocityNed);
        Put(x, ModelState.AttitudeIndex, state.Attitude);
        Put(xStar, ModelState.VelocityIndex, reference.VelocityNed);
        Put(xStar, ModelState.AttitudeIndex, reference.Attitude);
    }

    /// <summary>The bits of the native faults are those of <see cref="GuaranteeFaults"/>.</summary>
    private LawResult Outcome(int faults) => new(result[3], (GuaranteeFaults)faults, (int)result[4]);
}
