namespace Rccm.Planning.Imports;

/// <summary>Finds how coarsely a file's numbers were rounded, from the numbers alone: a spreadsheet drops their zeros.</summary>
internal static class Rounding
{
    /// <summary>Fewer round numbers than this were typed, and are exact.</summary>
    public const int FewestValues = 16;

    /// <summary>The first of the digits of which every value is a multiple, or 0.</summary>
    public static double LastDigit(double[] values, double[] digits) =>
        digits.FirstOrDefault(digit => values.All(value => Math.Abs(Math.IEEERemainder(value, digit)) < digit / 200));

    /// <summary>In metres, or 0 if it is too fine to matter.</summary>
    public static double Of(Vec3[] positions)
    {
        if (positions.Length < FewestValues)
        {
            return 0;
        }

        // Where a count of significant digits was written, the largest numbers are the coarsest.
        double[] sizes = [.. positions.SelectMany(p => new[] { p.X, p.Y, p.Z }).Select(Math.Abs).Distinct().OrderDescending()];
        double digit = LastDigit([.. sizes.Take(Math.Max(FewestValues, sizes.Length / 4))], [0.1, 0.01]);

        // Steps of exactly 0.1 m are as likely to be a steady speed. Rounding shows in steps that keep changing.
        int changes = Enumerable.Range(2, positions.Length - 2)
            .Count(i => (positions[i] - (2 * positions[i - 1]) + positions[i - 2]).Length > digit / 2);
        return changes > positions.Length / 8 ? digit : Math.Min(digit, 0.01);
    }
}
