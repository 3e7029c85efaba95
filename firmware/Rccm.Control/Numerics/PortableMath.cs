#if NANOFRAMEWORK
using Library = Rccm.Control.SoftMath;
#else
using Library = System.Math;
#endif

namespace Rccm.Control;

/// <summary>
/// The elementary functions for portable code: <c>System.Math</c> on .NET, and <see cref="SoftMath"/> on nanoFramework,
/// whose core library has none. nanoFramework compares NaN wrongly, so screen inputs with <see cref="IsFinite"/> first.
/// </summary>
internal static class PortableMath
{
    public const double Pi = 3.141592653589793;
    public const double TwoPi = 2 * Pi;
    public const double HalfPi = Pi / 2;
    public const double RadiansPerDegree = Pi / 180;

    public static double Sqrt(double x) => Library.Sqrt(x);

    public static double Sin(double x) => Library.Sin(x);

    public static double Cos(double x) => Library.Cos(x);

    public static double Atan2(double y, double x) => Library.Atan2(y, x);

    public static double Floor(double x) => Library.Floor(x);

    /// <summary>The arcsine, with the argument held to [−1, 1].</summary>
    public static double Asin(double x)
    {
        double sine = Clamp(x, -1, 1);
        return Atan2(sine, Sqrt((1 - sine) * (1 + sine)));
    }

#if NANOFRAMEWORK
    public static bool IsFinite(double x) => !double.IsNaN(x) && !double.IsInfinity(x);
#else
    public static bool IsFinite(double x) => double.IsFinite(x);
#endif

    public static double Abs(double x) => x < 0 ? -x : x;

    public static double Min(double a, double b) => a < b ? a : b;

    public static double Max(double a, double b) => a > b ? a : b;

    public static double Clamp(double x, double low, double high) => x < low ? low : x > high ? high : x;

    /// <summary>The same direction as an angle in [−π, π).</summary>
    public static double WrapPi(double angle) => angle - (TwoPi * Floor((angle + Pi) / TwoPi));
}
