#if !NANOFRAMEWORK && !CORTEX_M
using System;
using System.Numerics;
using System.Runtime.CompilerServices;
using Wide = System.Numerics.Vector<double>;

namespace Rccm.Control;

/// <summary>
/// One axis of the loop on one true vehicle, as difference equations: those of docs/guarantee.md, tick by tick. It gives their
/// response to a unit impulse at each input, several inputs at a time. It shares no code with the controller.
/// </summary>
internal sealed class SampledLoop
{
    /// <summary>A response is followed until it has fallen to this share of its peak, over a whole block of ticks.</summary>
    private const double Died = 1e-3;

    private const int Block = 64;

    /// <summary>In 1/s². It weighs position against acceleration, in the size by which a response is seen to have died.</summary>
    private const double Stiffness = 25;

    private readonly LoopGains gains;
    private readonly VehicleSet set;
    private readonly double h;
    private readonly Wide[] laggedCommands, laggedRates, rates;
    private readonly int mask;

    public SampledLoop(LoopGains gains, VehicleSet set)
    {
        (this.gains, this.set, h) = (gains, set, set.Period);
        mask = (int)BitOperations.RoundUpToPowerOf2((uint)set.OldestCommand + 3) - 1;
        (laggedCommands, laggedRates, rates) = (new Wide[mask + 1], new Wide[mask + 1], new Wide[mask + 1]);
    }

    /// <summary>Finds this vehicle's responses. False if one of them does not die away.</summary>
    public bool Respond(in TrueAxis axis, Responses responses)
    {
        for (int first = 0; first < Responses.Probes; first += Wide.Count)
        {
            if (!Respond(axis, first, responses))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// For T·ℓ′ = x − ℓ over a tick in which x is a straight line: the weights of ℓ and x before it, and of x now.
    /// </summary>
    private (double Kept, double Before, double Now) LagWeights(double lag)
    {
        double kept = lag > 0 ? Math.Exp(-h / lag) : 0, now = 1 - (lag / h * (1 - kept));
        return (kept, 1 - kept - now, now);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Respond(in TrueAxis axis, int first, Responses responses)
    {
        Wide Unit(Probe probe) => Vector.Equals(Wide.Indices, new Wide((int)probe - first)).As<long, double>() & Wide.One;

        int n = axis.Ticks;
        double h = this.h, half = h / 2, lag = set.RateLag, d = n * h, lead = lag + d, moment = d * ((d / 2) + lag);
        (double kp, double kv, double ka) = (gains.Feedback.X, gains.Feedback.Y, gains.Feedback.Z);
        (double l1, double l2, double k1, double k2) = (gains.Velocity, gains.Wind, gains.Position, gains.Offset);
        double beta = gains.FeedThrough, implicitShare = 1 / (1 + (half * (ka + (half * (kv + (half * kp))))));
        (double kept, double before, double now) = LagWeights(lag);
        (double smoothKept, double smoothBefore, double smoothNow) = LagWeights(1 / gains.Smoothing);
        double follower = AxisFollower.GainAt(h), gyro = AxisFollower.GyroShare * lag,
            motorLead = gains.ThrustLead * set.MotorLag / h;

        // The true rate loop is given the command of `back` ticks ago, and a share of the one before that.
        double age = Math.Max(n - 0.5 + (axis.Lateness / h), 0), older = age - Math.Floor(age);
        int back = (int)age;
        double inner = 2 * axis.InnerLag / h, answer = 1 / (inner + 1 + (half / axis.Lag)), perLag = h / axis.Lag;
        (bool level, double gain, double drag) = (axis.IsLevel, axis.Gain, axis.Drag);

        // A unit impulse is 1/h for one tick, and that of a rate is a step in what it is the rate of.
        Wide slowPush = Unit(Probe.Drift), slowOffset = Unit(Probe.OffsetDrift), steady = slowPush / gain;
        Wide push = slowPush + (Unit(Probe.Fast) / h), offset = slowOffset + (Unit(Probe.Offset) / h);
        Wide tilt = level ? Unit(Probe.Tilt) / h : default, turn = level ? Unit(Probe.Rate) / h : default;
        Wide departure = Unit(Probe.Departure) / h, command = Unit(Probe.Command) / h;

        // Noise is bounded after a lag, so what the observers are given is that impulse led by the same lag.
        double unlagged = Tolerances.NoiseLag / h;
        Wide velocityNoise = Unit(Probe.VelocityNoise) * ((1 + unlagged) / h),
            positionNoise = Unit(Probe.PositionNoise) * ((1 + unlagged) / h);
        Wide velocityEcho = Unit(Probe.VelocityNoise) * (-unlagged / h),
            positionEcho = Unit(Probe.PositionNoise) * (-unlagged / h);

        // The vehicle: p, v, the acceleration a that its thrust gives, the rate loop's output, and that loop's inner state.
        Wide p = Unit(Probe.StartPosition), v = Unit(Probe.StartVelocity), a = default, rate = default, torque = default;

        // The controller: c, ċ and the commanded rate; the integrals of the delay models; and the two observers.
        Wide c = default, jerk = default, r = default, sum = default, ageSum = default, rateSum = default;
        Wide vHat = v, wHat = default, nuV = default, missV = default, modelV = default;
        Wide pHat = p - (h * v), oHat = default, nuP = default, missP = default, modelP = v;

        Span<Wide> ell = laggedCommands, ellRate = laggedRates, sent = rates;
        ell.Clear();
        ellRate.Clear();
        sent.Clear();
        int mask = this.mask;
        Wide largest = default, recent = default;
        for (int k = 0; k < responses.MostTicks; k++)
        {
            // The delay model, with c as if the last jerk had been held: y, and then Q and M from the integrals of ℓ.
            Wide held = c + (h * jerk), last = ell[(k - 1) & mask], y = ell[(k - n) & mask], gone = ell[(k - n - 1) & mask];
            Wide lagged = (kept * last) + (before * c) + (now * held), dropped = half * (y + gone);
            ageSum += (h * sum) - (d * dropped) + (h * h / 6 * (lagged - y + (2 * (last - gone))));
            sum += (half * (lagged + last)) - dropped;

            // The observers, by Heun's rule. That of velocity is given the measured axis, and the modelled thrust.
            Wide model = level ? a + tilt : y, measured = v + velocityNoise;
            Wide expected = vHat + (h * ((0.5 * (modelV + model)) + wHat + ((l1 + (l2 * half)) * nuV)));
            Wide nu = (smoothKept * nuV) + (smoothBefore * missV) + (smoothNow * (measured - expected));
            wHat += l2 * half * (nuV + nu);
            vHat = expected + (l1 * half * (nu - nuV));
            (nuV, missV, modelV) = (nu, measured - vHat, model);

            (model, measured) = (vHat + nuV, p + positionNoise);
            expected = pHat + (h * ((0.5 * (modelP + model)) + oHat + ((k1 + (k2 * half)) * nuP)));
            nu = (smoothKept * nuP) + (smoothBefore * missP) + (smoothNow * (measured - expected));
            oHat += k2 * half * (nuP + nu);
            pHat = expected + (k1 * half * (nu - nuP));
            (nuP, missP, modelP) = (nu, measured - pHat, model);

            // The predicted error, and the law, which is integrated by the trapezoid rule.
            Wide slip = vHat + oHat;
            Wide zp = pHat + ageSum + (lag * sum) + (lead * slip) + (moment * wHat);
            Wide zv = slip + sum + (lag * lagged) + (lead * wHat);
            Wide change = implicitShare * (departure - (kp * zp) - (kv * zv) - (ka * (held + wHat)) - (beta * nuV) - jerk);
            (c, jerk, change) = (held + (half * change), jerk + change, now * half * change);
            ell[k & mask] = lagged + change;
            (sum, ageSum) = (sum + (half * change), ageSum + (h * h / 6 * change));

            Wide given;
            if (level)
            {
                // The axis follower, which predicts with its last command held.
                Wide lastRate = ellRate[(k - 1) & mask], reached = ellRate[(k - n) & mask];
                Wide laggedRate = (kept * lastRate) + ((before + now) * r);
                rateSum += half * (laggedRate + lastRate - reached - ellRate[(k - n - 1) & mask]);
                Wide wanted = jerk + (follower * (c - a - rateSum - (lag * laggedRate) - (gyro * (rate + turn - reached))));
                ellRate[k & mask] = laggedRate + (now * (wanted - r));
                rateSum += half * now * (wanted - r);
                sent[k & mask] = r = wanted;
                given = ((1 - older) * sent[(k - back) & mask]) + (older * sent[(k - back - 1) & mask]);
            }
            else
            {
                // Thrust is the model's, led by the motors' lag.
                Wide next = ell[(k - n + 1) & mask];
                given = (0.5 * (y + next)) + (motorLead * (next - y));
            }

            // The vehicle, by the trapezoid rule. The same lag serves the rate loop and the motors.
            Wide drive = answer * (given + command - (level ? rate : a) + (inner * torque)), step = perLag * drive;
            Wide nextA = level ? a + (h * (rate + (0.5 * step) + turn)) : a + step, meanA = 0.5 * (a + nextA), speed = v + offset;
            Wide nextV = v + (h * ((gain * meanA) + tilt + push - (drag * speed)));

            Span<Wide> row = responses.Row(first, k);
            Wide effort = Vector.Abs(c + steady), turning = level ? Vector.Abs(r) : default;
            row[(int)LoopOutput.Position] = Vector.Abs(p);
            row[(int)LoopOutput.Acceleration] = effort;
            row[(int)LoopOutput.Jerk] = turning;
            row[(int)LoopOutput.Thrust] = level ? default : Vector.Abs(given + steady);
            row[(int)LoopOutput.Turning] =
                level ? (turning * (1 / LoopProof.TurningRate)) + (effort * LoopProof.TurningSlope) : effort;
            row[(int)LoopOutput.VelocityInnovation] = Vector.Abs(nuV);
            row[(int)LoopOutput.PositionInnovation] = Vector.Abs(nuP);
            row[(int)LoopOutput.TiltResidual] = Vector.Abs(modelV - y);
            row[Responses.Force] = Vector.Abs(meanA + steady);
            row[Responses.Speed] = Vector.Abs(speed);
            row[Responses.Drive] = Vector.Abs(drive);
            row[Responses.Slew] = Vector.Abs(step) * (1 / h);
            recent = Vector.MaxNative(recent, effort + (Stiffness * Vector.Abs(p)));

            p += h * ((0.5 * (v + nextV)) + offset);
            (v, a, rate, torque) = (nextV, nextA, rate + step, inner > 0 ? (2 * drive) - torque : default);
            (push, offset, tilt, turn, departure, command) = (slowPush, slowOffset, default, default, default, default);
            (velocityNoise, positionNoise, velocityEcho, positionEcho) = (velocityEcho, positionEcho, default, default);
            if (k % Block == Block - 1 && k > n + back)
            {
                responses.EndAt(first, k + 1);
                largest = Vector.Max(largest, recent);
                if (!Vector.LessThanAll(recent + Vector.Abs(p), new Wide(1 / Died / Died)))
                {
                    return false;
                }

                if (Vector.LessThanOrEqualAll(recent, Died * largest))
                {
                    return true;
                }

                recent = default;
            }
        }

        return false;
    }
}
#endif
