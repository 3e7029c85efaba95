namespace Rccm.Control.Tests;

/// <summary>A smooth figure in all three axes, with exact derivatives, that starts from rest at the origin.</summary>
internal static class Figure
{
    public static ReferencePoint At(double t, double size = 1, double yaw = 0, double yawRate = 0)
    {
        // sin⁴(ωt/2) = 3/8 − cos(ωt)/2 + cos(2ωt)/8, whose first three derivatives vanish at t = 0.
        static double Wave(double omega, double t, int order) =>
            (order == 0 ? 0.375 : 0)
            - (Math.Pow(omega, order) * Math.Cos((omega * t) + (order * Math.PI / 2)) / 2)
            + (Math.Pow(2 * omega, order) * Math.Cos((2 * omega * t) + (order * Math.PI / 2)) / 8);

        Vec3 Derivative(int order) => size * new Vec3(2 * Wave(1, t, order), 1.2 * Wave(1.3, t, order), -Wave(0.8, t, order));

        return new ReferencePoint
        {
            PositionNed = Derivative(0),
            VelocityNed = Derivative(1),
            AccelerationNed = Derivative(2),
            JerkNed = Derivative(3),
            SnapNed = Derivative(4),
            Yaw = yaw + (yawRate * t),
            YawRate = yawRate,
        };
    }
}
