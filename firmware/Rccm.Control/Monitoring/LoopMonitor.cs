namespace Rccm.Control;

/// <summary>Decides, on each tick, whether the proof that a loop rests on applies.</summary>
internal abstract class LoopMonitor
{
    /// <summary>The most energy that a certified tick can have.</summary>
    public double EnergyBound { get; protected set; }

    /// <summary>Whether the last tick was fit to begin a plan on.</summary>
    public bool IsSettled { get; protected set; }

    /// <summary>For the first tick. If the wind was guessed, the loop has to settle even on its reference.</summary>
    public virtual void Begin(in PredictedError error, bool guessed)
    {
    }

    /// <summary>For a condition that was broken where the monitor cannot see it.</summary>
    public virtual void Interrupt(GuaranteeFaults cause)
    {
    }

    /// <param name="predictor">After its step.</param>
    /// <param name="law">After its step.</param>
    /// <param name="jerkStep">By how much the commanded jerk has changed since the last tick.</param>
    /// <param name="found">What the loop has found itself.</param>
    /// <param name="dt">The time since the last tick.</param>
    public abstract GuaranteeFaults Judge(
        Predictor predictor, LeashedLaw law, in Vec3 jerkStep, GuaranteeFaults found, double dt);
}
