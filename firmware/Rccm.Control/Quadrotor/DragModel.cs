namespace Rccm.Control;

/// <summary>Drag per unit mass in still air: Rotor·v in the rotors' plane, Axial·v along their axis, and Body·|v|·v.</summary>
internal sealed class DragModel
{
    /// <summary>Below this speed, in m/s, the body's drag is taken as zero, since |v| has no derivative at rest.</summary>
    private const double LeastSpeed = 1e-6;

    /// <summary>In 1/s.</summary>
    public readonly double Rotor;

    /// <summary>Axial − Rotor, in 1/s.</summary>
    public readonly double AxialExcess;

    /// <summary>In 1/m.</summary>
    public readonly double Body;

    public DragModel(double rotor, double axial, double body)
    {
        Rotor = rotor;
        AxialExcess = axial - rotor;
        Body = body;
    }

    public static DragModel None { get; } = new(0, 0, 0);

    /// <summary>The acceleration that drag gives a vehicle whose down axis is b.</summary>
    public Vec3 AccelerationNed(in Vec3 velocityNed, in Vec3 b) =>
        (-(Rotor + (Body == 0 ? 0 : Body * velocityNed.Length)) * velocityNed).Plus(-AxialExcess * velocityNed.Dot(b), b);

    /// <summary>
    /// k·v with k = Rotor + Body·|v|, the part that does not depend on attitude, and its first two derivatives.
    /// </summary>
    public void Isotropic(in ReferencePoint point, out Vec3 value, out Vec3 rate, out Vec3 curvature)
    {
        Vec3 v = point.VelocityNed, a = point.AccelerationNed;
        double k = Rotor, kRate = 0, kCurvature = 0, speed = Body == 0 ? 0 : v.Length;
        if (speed > LeastSpeed)
        {
            double speedRate = v.Dot(a) / speed;
            k += Body * speed;
            kRate = Body * speedRate;
            kCurvature = Body * (a.LengthSquared + v.Dot(point.JerkNed) - (speedRate * speedRate)) / speed;
        }

        value = k * v;
        rate = (k * a).Plus(kRate, v);
        curvature = (k * point.JerkNed).Plus(2 * kRate, a).Plus(kCurvature, v);
    }
}
