using Rccm.Planning.Numerics;
using static Rccm.Planning.Splines.Hermite;

namespace Rccm.Planning.Splines;

/// <summary>
/// The spline of least snap through given positions at given times, from a given first state to a given last one. As in Richter,
/// Bry and Roy (2016), the unknowns are the derivatives at the knots, which makes it one band system.
/// </summary>
internal sealed class MinimumSnap(int pieces)
{
    /// <summary>Unknowns at an inner knot: velocity, acceleration and jerk.</summary>
    private const int Unknowns = Orders - 1;

    private readonly BandMatrix matrix = new(Unknowns * (pieces - 1), (2 * Unknowns) - 1);
    private readonly Vec3[] column = new Vec3[Unknowns * (pieces - 1)];
    private readonly double[] snap = new double[pieces * Ends * Ends];

    /// <summary>Each knot's four derivatives in turn, so that piece i has its ends from 4·i on.</summary>
    public Vec3[] States { get; } = new Vec3[Orders * (pieces + 1)];

    public double[] Durations { get; } = new double[pieces];

    /// <summary>An end of a piece, with positions measured from the piece's start.</summary>
    public Vec3 End(int piece, int a) => States[(Orders * piece) + a] - (a % Orders == 0 ? States[Orders * piece] : Vec3.Zero);

    /// <summary>Fills in the derivatives at the inner knots. False if the durations are too unequal for that.</summary>
    public bool Solve()
    {
        matrix.Clear();
        Array.Clear(column);
        for (int piece = 0; piece < pieces; piece++)
        {
            SnapMatrix(Durations[piece], snap.AsSpan(piece * Ends * Ends));
            for (int a = 0; a < Ends; a++)
            {
                for (int b = 0, row = UnknownOf(piece, a); row >= 0 && b < Ends; b++)
                {
                    int other = UnknownOf(piece, b);
                    if (other < 0)
                    {
                        column[row] = column[row].Plus(-K(piece, a, b), End(piece, b));
                    }
                    else if (other <= row)
                    {
                        matrix[row, other] += K(piece, a, b);
                    }
                }
            }
        }

        if (!matrix.Factor())
        {
            return false;
        }

        matrix.Solve(column);
        for (int row = 0; row < column.Length; row++)
        {
            States[StateOf(row)] = column[row];
        }

        return true;
    }

    /// <summary>∫|snap|² dt over the whole spline.</summary>
    public double Snap()
    {
        double sum = 0;
        for (int piece = 0; piece < pieces; piece++)
        {
            for (int a = 0; a < Ends; a++)
            {
                Vec3 row = Vec3.Zero;
                for (int b = 0; b < Ends; b++)
                {
                    row = row.Plus(K(piece, a, b), End(piece, b));
                }

                sum += row.Dot(End(piece, a));
            }
        }

        return sum;
    }

    /// <summary>
    /// Takes the gradient of a cost with respect to every state and to the logarithm of every duration. Adds that of the weighted
    /// snap, and what a change of a position or duration does through the derivatives that <see cref="Solve"/> chooses.
    /// </summary>
    public void Backpropagate(double snapWeight, Vec3[] byState, double[] byLogDuration)
    {
        // The derivatives d solve (K·y)_d = 0. With K_dd·λ = ∂cost/∂d, a parameter's gradient gains −λᵀ·∂(K·y)/∂parameter.
        for (int row = 0; row < column.Length; row++)
        {
            column[row] = byState[StateOf(row)];
        }

        matrix.Solve(column);
        for (int piece = 0; piece < pieces; piece++)
        {
            for (int a = 0; a < Ends; a++)
            {
                Vec3 multiplier = UnknownOf(piece, a) is >= 0 and var row ? column[row] : Vec3.Zero;
                Vec3 weighted = snapWeight * End(piece, a);
                for (int b = 0; b < Ends; b++)
                {
                    byState[(Orders * piece) + b] += K(piece, a, b) * ((2 * weighted) - multiplier);
                    byLogDuration[piece] += SnapPower(a, b) * K(piece, a, b) * (weighted - multiplier).Dot(End(piece, b));
                }
            }
        }
    }

    private static int StateOf(int row) => (Orders * ((row / Unknowns) + 1)) + (row % Unknowns) + 1;

    private double K(int piece, int a, int b) => snap[(((piece * Ends) + a) * Ends) + b];

    /// <summary>The row of an end of a piece, or −1 if that end is given.</summary>
    private int UnknownOf(int piece, int a)
    {
        int knot = piece + (a / Orders);
        return a % Orders == 0 || knot == 0 || knot == pieces ? -1 : (Unknowns * (knot - 1)) + (a % Orders) - 1;
    }
}
