namespace Rccm.Control;

/// <summary>
/// Balls that hold a piece's position, velocity, acceleration, jerk and snap throughout a stretch of time. The piece is
/// expanded about the middle of the stretch, p(m + s) = Σ cₖ·sᵏ, which is exact, and the sum is bounded term by term.
/// </summary>
internal sealed class PieceEnclosure
{
    /// <summary>The most coefficients that an axis of a plan may have.</summary>
    public const int MostTerms = 32;

    /// <summary>
    /// The expansion rounds each term at most 2·32 times by 1.1e-16 of it. This share of the terms' sum covers that.
    /// </summary>
    private const double RelativeRounding = 1e-13;

    /// <summary>Added to every radius, for the rounding of whatever is computed from it.</summary>
    private const double AbsoluteRounding = 1e-9;

    private const int Orders = 5;

    private readonly Vec3[] original = new Vec3[MostTerms];
    private readonly Vec3[] expanded = new Vec3[MostTerms];
    private readonly double[] sizes = new double[MostTerms];
    private readonly double[] rounding = new double[Orders];
    private int terms;
    private double halfWidth;

    /// <summary>The centres of the balls.</summary>
    public ReferencePoint Middle => new()
    {
        PositionNed = expanded[0],
        VelocityNed = expanded[1],
        AccelerationNed = 2 * expanded[2],
        JerkNed = 6 * expanded[3],
        SnapNed = 24 * expanded[4],
    };

    /// <summary>When the stretch ends, in seconds since the piece began.</summary>
    public double End { get; private set; }

    public MotionRadii Radii => new(Radius(1), Radius(2), Radius(3), Radius(4));

    public void Load(TrajectoryPiece piece)
    {
        terms = Orders;
        terms = piece.North.Length > terms ? piece.North.Length : terms;
        terms = piece.East.Length > terms ? piece.East.Length : terms;
        terms = piece.Down.Length > terms ? piece.Down.Length : terms;
        for (int k = 0; k < terms; k++)
        {
            original[k] = new Vec3(Term(piece.North, k), Term(piece.East, k), Term(piece.Down, k));
            sizes[k] = original[k].Length;
        }

        for (int order = 0; order < Orders; order++)
        {
            rounding[order] = AbsoluteRounding + (RelativeRounding * Majorant(order, order, piece.Duration));
        }
    }

    /// <summary>Moves to the stretch between two times since the piece began.</summary>
    public void Cover(double from, double to)
    {
        double middle = (from + to) / 2;
        halfWidth = (to - from) / 2;
        End = to;
        for (int k = 0; k < terms; k++)
        {
            expanded[k] = original[k];
        }

        // Each pass of Horner's rule finishes one more coefficient.
        for (int done = 0; done < terms; done++)
        {
            for (int k = terms - 2; k >= done; k--)
            {
                expanded[k] = expanded[k].Plus(middle, expanded[k + 1]);
            }

            sizes[done] = expanded[done].Length;
        }
    }

    /// <summary>How far the derivative of this order, from 0 to 4, can be from its value in the middle.</summary>
    public double Radius(int order) => Majorant(order, order + 1, halfWidth) + rounding[order];

    /// <summary>
    /// How far the position can be from the middle along a unit vector. Sliding along a wall costs nothing here.
    /// </summary>
    public double ReachAlong(Vec3 direction)
    {
        double sum = 0;
        for (int k = terms - 1; k > 0; k--)
        {
            sum = (sum + PortableMath.Abs(direction.Dot(expanded[k]))) * halfWidth;
        }

        return sum + rounding[0];
    }

    private static double Term(double[] coefficients, int k) => k < coefficients.Length ? coefficients[k] : 0;

    /// <summary>Σ |cₖ|·k!/(k − order)!·t^(k − order), over k from <paramref name="first"/> up.</summary>
    private double Majorant(int order, int first, double t)
    {
        double sum = 0;
        for (int k = terms - 1; k >= order; k--)
        {
            double term = k >= first ? sizes[k] : 0;
            for (int i = 0; i < order; i++)
            {
                term *= k - i;
            }

            sum = (sum * t) + term;
        }

        return sum;
    }
}
