using Rccm.Control;
using Rccm.Formats.Certificates;

namespace Rccm.Formats.Onboard;

/// <summary>Reads the gains of the closed-form law from a certificate's constant W and Y, which are in ξ = (p, v, a).</summary>
internal static class FlatCertificate
{
    private const int Axes = 3;

    public static FlatGains Gains(Certificate certificate, string source)
    {
        if (certificate.W.Length != 1 || certificate.Basis.Exponents[0].Any(power => power != 0) || certificate.YU is not null
            || !IsAlikeOnEachAxis(certificate.W[0]) || !IsAlikeOnEachAxis(certificate.Y![0]))
        {
            throw new InputException(
                source, "the method 'flat' needs one constant W and Y that treat the three axes alike and apart.");
        }

        double[][] w = certificate.W[0], y = certificate.Y[0];
        var system = new PositiveSystem(3);
        double[] triangle = [w[0][0], w[3][0], w[3][3], w[6][0], w[6][3], w[6][6]];
        triangle.CopyTo(system.Triangle, 0);
        if (!system.Factor())
        {
            throw new InputException(source, "W is not positive definite.");
        }

        Vec3 Solve(params double[] right)
        {
            var solution = new double[3];
            system.Solve(right, solution);
            return Arrays.Read(solution, 0);
        }

        // M = W⁻¹ and K = Y·W⁻¹
        Vec3 first = Solve(1, 0, 0), second = Solve(0, 1, 0), third = Solve(0, 0, 1);
        return new FlatGains
        {
            Feedback = Solve(y[0][0], y[0][3], y[0][6]),
            Diagonal = new Vec3(first.X, second.Y, third.Z),
            OffDiagonal = new Vec3(first.Y, first.Z, second.Z),
        };
    }

    /// <summary>Whether every 3×3 block is a multiple of the identity.</summary>
    private static bool IsAlikeOnEachAxis(double[][] matrix) => matrix.Index().All(row => row.Item.Index().All(cell =>
        cell.Item == (row.Index % Axes == cell.Index % Axes ? matrix[row.Index / Axes * Axes][cell.Index / Axes * Axes] : 0)));
}
