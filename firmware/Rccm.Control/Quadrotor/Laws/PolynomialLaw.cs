namespace Rccm.Control;

/// <summary>Flies the quadrotor on a law that was written for any plant.</summary>
internal sealed class PolynomialLaw : QuadrotorLaw
{
    private readonly GeodesicLaw law;
    private readonly double[] x = new double[ModelState.Count], xStar = new double[ModelState.Count];
    private readonly double[] u = new double[3], uStar = new double[3], wStar = new double[3];

    public PolynomialLaw(GeodesicLaw law) => this.law = law;

    public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
    {
        state.CopyTo(x);
        nominal.State.CopyTo(xStar);
        Arrays.Write(uStar, 0, nominal.Input);
        Arrays.Write(wStar, 0, nominal.DisturbanceNed);
        LawResult result = law.Control(x, xStar, uStar, wStar, u);
        input = Arrays.Read(u, 0);
        return result;
    }

    public override void Reset() => law.Geodesic.Reset();
}
