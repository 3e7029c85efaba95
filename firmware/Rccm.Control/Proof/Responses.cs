#if !NANOFRAMEWORK && !CORTEX_M
using System;
using System.Numerics;
using System.Runtime.CompilerServices;
using Wide = System.Numerics.Vector<double>;

namespace Rccm.Control;

/// <summary>Where an impulse is put into the loop: at each bounded input, and at four places that only the proof needs.</summary>
internal enum Probe
{
    Fast = LoopInput.Fast,
    Drift = LoopInput.Drift,
    Tilt = LoopInput.Tilt,
    VelocityNoise = LoopInput.VelocityNoise,
    PositionNoise = LoopInput.PositionNoise,
    Offset = LoopInput.Offset,
    OffsetDrift = LoopInput.OffsetDrift,
    Departure = LoopInput.Departure,

    /// <summary>Before the true lag, where an error of that lag enters.</summary>
    Command,

    /// <summary>After the rate loop, where an error of its dead time enters.</summary>
    Rate,

    /// <summary>No impulse, but a start that is off by 1 m, or by 1 m/s, as the observers know.</summary>
    StartPosition,

    /// <inheritdoc cref="StartPosition"/>
    StartVelocity,
}

/// <summary>
/// The size of each signal's response to each probe, tick by tick. Whatever is worked out from them comes as a table, by
/// <see cref="Cell"/>.
/// </summary>
internal sealed class Responses
{
    /// <summary>
    /// The signals are the outputs, and then those that uncertain parameters multiply: the acceleration from thrust, the speed
    /// through the air, what drives the true lag, and the rate of that lag's output.
    /// </summary>
    public const int Force = LoopProof.Outputs, Speed = Force + 1, Drive = Speed + 1, Slew = Drive + 1, Signals = Slew + 1;

    /// <summary>The probes, with room to fill the widest vector.</summary>
    public const int Probes = (int)Probe.StartVelocity + 1, Stride = 16;

    /// <summary>In seconds. A loop whose errors take longer to die away counts as unstable.</summary>
    private const double Horizon = 16;

    /// <summary>In 1/s: the share of its own integral that is added to a weight, so that it is nowhere zero.</summary>
    private const double Floor = 0.002;

    private static readonly int Groups = (Probes + Wide.Count - 1) / Wide.Count;

    private readonly Wide[] sizes;
    private readonly double period;

    /// <summary>By group of probes: the tick by which its responses have died.</summary>
    private readonly int[] ends = new int[Groups];

    public Responses(double period)
    {
        (this.period, MostTicks) = (period, (int)(Horizon / period));
        sizes = GC.AllocateUninitializedArray<Wide>(Groups * MostTicks * Signals);
    }

    public int MostTicks { get; }

    public static int Cell(int signal, Probe probe) => (signal * Stride) + (int)probe;

    /// <summary>The signals at one tick, of the probes that begin with <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Wide> Row(int first, int tick) => sizes.AsSpan(((first / Wide.Count * MostTicks) + tick) * Signals, Signals);

    public void EndAt(int first, int tick) => ends[first / Wide.Count] = tick;

    /// <summary>The peak gains: the integral of each size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Integrals()
    {
        var table = new double[Signals * Stride];
        Span<Wide> sums = stackalloc Wide[Signals];
        for (int first = 0; first < Probes; first += Wide.Count)
        {
            sums.Clear();
            for (int k = 0; k < End(first); k++)
            {
                Span<Wide> row = Row(first, k);
                for (int signal = 0; signal < row.Length; signal++)
                {
                    sums[signal] += row[signal];
                }
            }

            Store(sums, period, table, first);
        }

        return table;
    }

    /// <summary>The largest size of each output from this time on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Largest(double fromSeconds)
    {
        var table = new double[Signals * Stride];
        Span<Wide> most = stackalloc Wide[LoopProof.Outputs];
        for (int first = 0; first < Probes; first += Wide.Count)
        {
            // A response that has died before then is no larger afterwards than at its end.
            most.Clear();
            for (int k = Math.Min((int)(fromSeconds / period), End(first) - 1); k < End(first); k++)
            {
                Span<Wide> row = Row(first, k);
                for (int output = 0; output < most.Length; output++)
                {
                    most[output] = Vector.MaxNative(most[output], row[output]);
                }
            }

            Store(most, 1, table, first);
        }

        return table;
    }

    /// <summary>Makes this the envelope of itself and another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RaiseTo(Responses other)
    {
        for (int first = 0; first < Probes; first += Wide.Count)
        {
            for (int k = 0; k < other.End(first); k++)
            {
                Span<Wide> row = Row(first, k), theirs = other.Row(first, k);
                for (int signal = 0; signal < row.Length; signal++)
                {
                    row[signal] = k < End(first) ? Vector.MaxNative(row[signal], theirs[signal]) : theirs[signal];
                }
            }

            EndAt(first, Math.Max(End(first), other.End(first)));
        }
    }

    /// <summary>Turns each output's size q, with a floor under it as far as the horizon, into the weight (∫q)/q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TurnIntoWeights()
    {
        double[] integrals = Integrals();
        for (int first = 0; first < Probes; first += Wide.Count)
        {
            for (int output = 0; output < LoopProof.Outputs; output++)
            {
                Wide integral = new Wide(integrals, Cell(output, (Probe)first)) + new Wide(1e-100);

                // The floor falls with time, so that its integral is that of one second.
                double floor = Floor, kept = Math.Exp(-period);
                for (int k = 0; k < MostTicks; k++, floor *= kept)
                {
                    ref Wide size = ref Row(first, k)[output];
                    size = integral * (1 + (Floor * period / (1 - kept)))
                        / ((k < End(first) ? size : default) + (floor * integral));
                }
            }
        }
    }

    /// <summary>
    /// √(∫q · ∫h²/q) of each output. By Cauchy and Schwarz it is no less than the peak gain, and equal if h is like q.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] WeightedNorms(Responses weights)
    {
        var table = new double[Signals * Stride];
        Span<Wide> sums = stackalloc Wide[LoopProof.Outputs];
        for (int first = 0; first < Probes; first += Wide.Count)
        {
            sums.Clear();
            for (int k = 0; k < End(first); k++)
            {
                Span<Wide> row = Row(first, k), weight = weights.Row(first, k);
                for (int output = 0; output < sums.Length; output++)
                {
                    sums[output] += row[output] * row[output] * weight[output];
                }
            }

            Store(sums, period, table, first);
        }

        return Array.ConvertAll(table, Math.Sqrt);
    }

    private static void Store(Span<Wide> values, double scale, double[] table, int first)
    {
        for (int signal = 0; signal < values.Length; signal++)
        {
            (scale * values[signal]).CopyTo(table, Cell(signal, (Probe)first));
        }
    }

    private int End(int first) => ends[first / Wide.Count];
}
#endif
