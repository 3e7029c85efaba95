using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Proof.Loop;

/// <summary>
/// The errors of the loop that flies, as docs/guarantee.md derives them: one linear system, alike on each axis. Each signal is
/// a row of coefficients, of the nine states and then of the inputs. None of this is shared with the controller.
/// </summary>
internal sealed class LoopEquations
{
    public const int States = 9, Inputs = (int)LoopInput.Start;

    /// <param name="gains">Of the loop.</param>
    /// <param name="lead">L.</param>
    /// <param name="moment">m.</param>
    public LoopEquations(LoopGains gains, Interval lead, Interval moment)
    {
        // The predicted error; then the errors of each observer, with the smoothed error that it acts on.
        (Signal zp, Signal zv, Signal lean) = (Unit(0), Unit(1), Unit(2));
        (Signal velocity, Signal wind, Signal smoothVelocity) = (Unit(3), Unit(4), Unit(5));
        (Signal position, Signal offset, Signal smoothPosition) = (Unit(6), Unit(7), Unit(8));
        Signal tilt = In(LoopInput.Tilt);
        Signal nuV = smoothVelocity + In(LoopInput.VelocityNoise), nuP = smoothPosition + In(LoopInput.PositionNoise);
        Signal windRate = gains.Wind * nuV, offsetRate = gains.Offset * nuP;
        Signal unmodelled = tilt + gains.Velocity * nuV + offsetRate;
        Signal slip = velocity + offset + In(LoopInput.Offset);
        Vec3 k = gains.Feedback;
        Signal jerk = In(LoopInput.Departure) - (k.X * zp + k.Y * zv + k.Z * lean + gains.FeedThrough * nuV);
        Signal[] rates =
        [
            zv + nuV + gains.Position * nuP + lead * unmodelled + moment * windRate,
            lean + unmodelled + lead * windRate,
            jerk + windRate,
            wind + In(LoopInput.Fast) - gains.Velocity * nuV,
            In(LoopInput.Drift) - windRate,
            gains.Smoothing * (velocity - smoothVelocity),
            slip - nuV - gains.Position * nuP,
            In(LoopInput.OffsetDrift) - offsetRate,
            gains.Smoothing * (position - smoothPosition),
        ];
        A = [.. rates.Select(rate => rate.Terms[..States])];
        B = [.. rates.Select(rate => rate.Terms[States..])];
        Outputs = new Dictionary<ClaimedOutput, Interval[]>
        {
            [ClaimedOutput.Position] = (zp + position + lead * slip).Terms,
            [ClaimedOutput.Acceleration] = (lean + wind).Terms,
            [ClaimedOutput.Jerk] = jerk.Terms,
            [ClaimedOutput.AccelerationError] = lean.Terms,
            [ClaimedOutput.VelocityInnovation] = nuV.Terms,
            [ClaimedOutput.PositionInnovation] = nuP.Terms,
        };
    }

    /// <summary>The size of each state in the box of which a certificate's "start" speaks.</summary>
    public static double[] StartBox { get; } = [1, 2, 5, 0.5, 8, 0.5, 0.5, 2, 0.5];

    public Interval[][] A { get; }

    public Interval[][] B { get; }

    /// <summary>[C D] of each output but <see cref="ClaimedOutput.Turning"/>, which is made of two of them.</summary>
    public IReadOnlyDictionary<ClaimedOutput, Interval[]> Outputs { get; }

    private static Signal Unit(int index) =>
        new([.. Enumerable.Range(0, States + Inputs).Select(i => (Interval)(i == index ? 1 : 0))]);

    private static Signal In(LoopInput input) => Unit(States + (int)input);

    private readonly record struct Signal(Interval[] Terms)
    {
        public static Signal operator +(Signal a, Signal b) => new([.. a.Terms.Zip(b.Terms, (x, y) => x + y)]);

        public static Signal operator -(Signal a, Signal b) => new([.. a.Terms.Zip(b.Terms, (x, y) => x - y)]);

        public static Signal operator *(Interval scale, Signal a) => new([.. a.Terms.Select(term => scale * term)]);

        public static Signal operator *(double scale, Signal a) => (Interval)scale * a;
    }
}
