namespace Rccm.Calibration.Logs;

/// <summary>Follows the height of the ground, which is where the vehicle last stood.</summary>
internal sealed class GroundWatch
{
    /// <summary>In seconds: what an estimate needs to settle after a jump.</summary>
    public const double SettlingAfterJump = 0.5;

    /// <summary>Above this height, in metres, the ground no longer adds to a small rotor's thrust.</summary>
    private const double ClearOfGround = 0.5;

    private double groundDown = double.PositiveInfinity;

    /// <summary>Takes the next position. A vehicle that was never seen to stand is taken to be high up.</summary>
    public bool IsAloft(double down, bool landed)
    {
        groundDown = landed ? down : groundDown;
        return Math.Abs(groundDown - down) > ClearOfGround;
    }
}
