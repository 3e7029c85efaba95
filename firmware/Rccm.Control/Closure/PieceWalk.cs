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
    private double duration, shown, step;
    private int stretches;

    public bool HasHeld => shown == duration;

    public bool IsWalking => !HasHeld && stretches < MostStretches && step > Resolution * duration;

    /// <summary>Tries one stretch.</summary>
    public void Advance()
    {
        double end = PortableMath.Min(shown + step, duration);
        enclosure.Cover(shown, end);
        bool holds = Holds(enclosure);
        shown = holds ? end : shown;
        step = holds ? step * Growth : step / 2;
        stretches++;
    }

    /// <summary>Whether it holds throughout. If not, it holds until <paramref name="until"/> seconds into the piece.</summary>
    protected bool Walk(TrajectoryPiece piece, out double until)
    {
        Begin(piece);
        while (IsWalking)
        {
            Advance();
        }

        until = shown;
        return HasHeld;
    }

    /// <summary>Starts a walk that is taken a stretch at a time.</summary>
    protected void Begin(TrajectoryPiece piece)
    {
        enclosure.Load(piece);
        step = duration = piece.Duration;
        shown = 0;
        stretches = 0;
    }

    protected abstract bool Holds(PieceEnclosure stretch);
}
