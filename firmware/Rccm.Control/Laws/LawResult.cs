namespace Rccm.Control;

/// <summary>What a law found out about the distance between a state and its reference.</summary>
internal readonly struct LawResult
{
    /// <summary>The Riemannian energy of the path used, or <see cref="Extent.Huge"/> if there is none.</summary>
    public readonly double Energy;
    public readonly GuaranteeFaults Faults;

    /// <summary>How many times the metric was evaluated along a path.</summary>
    public readonly int Evaluations;

    public LawResult(double energy, GuaranteeFaults faults, int evaluations)
    {
        Energy = energy;
        Faults = faults;
        Evaluations = evaluations;
    }

    /// <summary>No path has an energy, so there is no feedback.</summary>
    public static LawResult Failed => new(Extent.Huge, GuaranteeFaults.NotConverged | GuaranteeFaults.OutsideTube, 0);

    /// <summary>For a law that has no certificate, and so no energy.</summary>
    public static LawResult Uncertified => new(0, GuaranteeFaults.Unproved, 0);

    public bool HasPath => Energy < Extent.Huge;

    public LawResult With(GuaranteeFaults more) => new(Energy, Faults | more, Evaluations);
}
