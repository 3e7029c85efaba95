using Rccm.Sdp.Algebra;

namespace Rccm.Sdp.InteriorPoint;

/// <summary>The slack S and multiplier X of one pack of blocks, and their part of a Newton step in the HKM direction.</summary>
internal sealed class Cone
{
    private readonly LaneMatrix residual, secondOrder, work;

    public Cone(Pack pack, double initialSlack, double initialMultiplier)
    {
        Pack = pack;
        LaneMatrix New() => new(pack.Pattern.Size);
        (Slack, Multiplier, SlackInverse, SlackStep, MultiplierStep) = (New(), New(), New(), New(), New());
        (residual, secondOrder, work) = (New(), New(), New());
        Slack.SetIdentity(initialSlack);
        Multiplier.SetIdentity(initialMultiplier);
    }

    public Pack Pack { get; }

    public LaneMatrix Slack { get; }

    public LaneMatrix Multiplier { get; }

    public LaneMatrix SlackInverse { get; }

    public LaneMatrix SlackStep { get; }

    public LaneMatrix MultiplierStep { get; }

    public double SquaredResidual => residual.Inner(residual);

    /// <summary>Starts an iteration: R = C + A(y) − S, and S⁻¹.</summary>
    public void Linearize(double[] y)
    {
        residual.SetSum(Pack.Constant, -1, Slack);
        Pack.AddMap(y, residual);
        secondOrder.Clear();

        // The step length kept S positive definite, by this same test.
        work.SetSum(Slack, 0, Slack);
        work.TryFactor();
        SlackInverse.SetInverse(work);
    }

    /// <summary>The steps that go with Δy, aiming at X·S = target·I.</summary>
    public void SetSteps(double[]? unknownsStep, double target)
    {
        // ΔS = R + A(Δy)
        SlackStep.SetSum(residual, 0, residual);
        if (unknownsStep is not null)
        {
            Pack.AddMap(unknownsStep, SlackStep);
        }

        // ΔX = target·S⁻¹ − X − sym((X·ΔS + secondOrder)·S⁻¹)
        work.SetSum(secondOrder, 0, secondOrder);
        work.AddProduct(Multiplier, SlackStep);
        MultiplierStep.SetSum(Multiplier, -target, SlackInverse);
        MultiplierStep.AddProduct(work, SlackInverse);
        MultiplierStep.Symmetrize();
        MultiplierStep.SetSum(MultiplierStep, -2, MultiplierStep);
    }

    /// <summary>Keeps the predictor's ΔX·ΔS, which Newton's method leaves out, for the corrector to cancel.</summary>
    public void KeepSecondOrder() => secondOrder.AddProduct(MultiplierStep, SlackStep);

    public bool SlackAllows(double length) => IsPositive(Slack, length, SlackStep);

    public bool MultiplierAllows(double length) => IsPositive(Multiplier, length, MultiplierStep);

    /// <summary>⟨X, S⟩ after steps of these lengths.</summary>
    public double GapAfter(double slackLength, double multiplierLength)
    {
        work.SetSum(Slack, slackLength, SlackStep);
        return work.Inner(Multiplier) + multiplierLength * work.Inner(MultiplierStep);
    }

    public void Advance(double slackLength, double multiplierLength)
    {
        Slack.SetSum(Slack, slackLength, SlackStep);
        Multiplier.SetSum(Multiplier, multiplierLength, MultiplierStep);
    }

    private bool IsPositive(LaneMatrix matrix, double length, LaneMatrix step)
    {
        work.SetSum(matrix, length, step);
        return work.TryFactor();
    }
}
