namespace Rccm.Control;

/// <summary>
/// Shows that something holds at every instant of a piece, by covering the piece with stretches on each of which it is bounded.
/// A stretch that is too long to tell is halved. What cannot be shown counts as a failure.
/// </summary>
internal abstract class PieceWalk
{
    /// <summary>The shortest stretch, as a share of the piece, and so the precision of the time of a failure.</summary>
    private const double Resolution = 1e-8;

    /// <summary>Ends the walk along a piece that stays within about a hundred-thousandth of a limit all the way.</summary>
    private const int MostStretches = 400_000;

    private const double Growth = 1.25;

    private readonly PieceEnclosure enclosure = new();

    /// <summary>Whether it holds throughout. If not, it holds until <paramref name="until"/> seconds into the piece.</summary>
    protected bool Walk(TrajectoryPiece piece, out double until)
    {
        enclosure.Load(piece);
        until = 0;
        double step = piece.Duration;
        for (int count = 0; count < MostStretches && step > Resolution * piece.Duration; count++)
        {
            double end = PortableMath.Min(until + step, piece.Duration);
            enclosure.Cover(until, end);
            if (!Holds(enclosure))
            {
                step /= 2;
                continue;
            }

            if (end == piece.Duration)
            {
                return true;
            }

            until = end;
            step *= Growth;
        }

        return false;
    }

    protected abstract bool Holds(PieceEnclosure stretch);
}
