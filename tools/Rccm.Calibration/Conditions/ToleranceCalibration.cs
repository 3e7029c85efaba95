using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Control;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration.Conditions;

/// <summary>One key of the vehicle file's <c>[tolerance]</c>.</summary>
/// <param name="Key">As in the file, such as "tolerance.push".</param>
/// <param name="Value">What is written.</param>
/// <param name="Measured">The most that the log shows, or null if it cannot show it.</param>
/// <param name="Advice">If it cannot, the flight that would.</param>
internal sealed record ToleranceFinding(string Key, double Value, double? Measured, string? Advice);

/// <summary>
/// Measures the conditions that the theorem puts on a vehicle, its estimator and its link. One flight can refute a tolerance and
/// cannot prove one, so each is written with a margin, and never below its default.
/// </summary>
internal sealed class ToleranceCalibration(FlightRecord record, List<Stretch> stretches, Vehicle vehicle, FindingList findings)
{
    private const double Margin = 1.3;

    /// <summary>A shorter flight has not met the peaks of its noise. In seconds.</summary>
    private const double LeastSeconds = 20;

    /// <summary>
    /// The speed, in m/s, at which drag is compared, and the most drag at that speed that a multirotor has, in 1/s.
    /// </summary>
    private const double Speed = 5, MostDrag = 1;

    /// <summary>The tolerances of a thrust curve and of a rate loop that nobody has measured.</summary>
    private const double GuessedThrust = 0.1, GuessedLag = 1;

    /// <summary>The least tolerance of a drag that was not shown, however high it is already.</summary>
    private const double RoughDrag = 0.5;

    /// <summary>
    /// A tube of this many metres costs as much as this much of <see cref="LoopOutput.Turning"/>: all that there is.
    /// </summary>
    private const double UsualTube = 0.5, UsualTurning = 8;

    private const string UnderRccm = "fly the plan of --write-plan under rccm-flight, in calm air";

    private readonly Tolerances usual = new(), values = new();
    private readonly List<ToleranceFinding> all = [];
    private readonly LoopProof proof = OnboardCertificates.Load("flight").Loop!;

    public (VehicleTolerances Tolerances, IReadOnlyList<ToleranceFinding> Findings) Run()
    {
        TakeShares();
        (Residue Push, Residue Offset)? residues = Residues();
        Take("push", residues?.Push.Fast);
        Take("drift", residues?.Push.Drift);
        Take("bias", residues is var (push, _) ? Math.Max(push.Level - push.Fast, 0) : null);
        Take("tilt", Reported(record.TiltResiduals));
        Take("velocity_noise", residues?.Push.Noise);
        Take("position_noise", residues?.Offset.Noise);
        Take("offset", residues?.Offset.Fast);
        Take("offset_drift", residues?.Offset.Drift);
        Take("latency", Reported(record.Latencies));
        return (new(values), all);
    }

    private static double? Reported(List<double> eachSecond) => eachSecond.Count >= LeastSeconds ? eachSecond.Max() : null;

    /// <summary>
    /// They are the fit's own uncertainties. A value that is only a rough fit, or still a built-in vehicle's, was never measured.
    /// </summary>
    private void TakeShares()
    {
        double? Error(string key) => findings.All.Single(each => each.Key == key).Uncertainty;
        double Unless<T>(string key, Func<Vehicle, T> part, double guess) =>
            findings.All.Single(each => each.Key == key).Fitted
                || BuiltInVehicles.All.Any(each => Equals(part(each), part(vehicle)))
                ? guess
                : 0;

        // The slope of the thrust curve at a hover, over its height, moves by about half of any change in expo.
        Take("thrust", Error("thrust.expo") / 2, "climb and descend hard",
            Unless("thrust.expo", each => each.Thrust.Expo, GuessedThrust));

        double drag = Math.Max(vehicle.Drag.Rotor + (Speed * vehicle.Drag.Body), 1e-3);
        Take("drag", (Error("drag.rotor") + (Speed * (Error("drag.body") ?? 0))) / drag, "fly to and fro in calm air",
            Unless("drag.rotor", each => each.Drag.Rotor, Math.Max((MostDrag / drag) - 1, RoughDrag)));

        RateLoop loop = vehicle.RateLoop;
        Take("lag", (Error("rate_loop.delay") + Error("rate_loop.lag")) / (loop.Delay + loop.Lag), "roll and pitch briskly",
            Unless("rate_loop.lag", each => (each.RateLoop.Delay, each.RateLoop.Lag), GuessedLag));
    }

    private void Take(string name, double? measured, string advice = UnderRccm, double least = 0)
    {
        ToleranceKey key = ToleranceKey.All.Single(each => each.Name == name);
        double value = measured is { } seen
            ? Math.Max(key.Get(usual), FindingList.Rounded(Margin * seen))
            : Math.Max(key.Get(vehicle.Tolerances.Values), FindingList.Rounded(least));
        if (value > key.Most && measured is not null)
        {
            findings.Warn(
                $"tolerance.{name} came to {value}, more than the {key.Most} that a file may state. Do not fly near anything.");
        }

        key.Set(values, Math.Min(value, key.Most));
        all.Add(measured is { } shown
            ? new($"tolerance.{name}", key.Get(values), FindingList.Rounded(shown), null)
            : new($"tolerance.{name}", key.Get(values), null, advice));
    }

    /// <summary>Only of the state that came over the link, since that is what the controller is given.</summary>
    private (Residue Push, Residue Offset)? Residues()
    {
        Stretch[] usable = [.. stretches.Where(_ => !record.IsOnboard)];
        if (usable.Sum(each => each.Length) * Stretch.Step < LeastSeconds || !findings.All.Any(each => each.Shown))
        {
            return null;
        }

        double noiseLag = 1 / proof.Gains.Smoothing;
        (Residue push, Vec3[][] noises) = Residue.Divide(
            [.. usable.Select(each => each.VelocityNed.Minus(Modelled(each).Integral()))], noiseLag,
            parts => Cost(LoopInput.VelocityNoise, parts.Noise, usual.VelocityNoise)
                + Cost(LoopInput.Fast, parts.Fast, usual.Push) + Cost(LoopInput.Drift, parts.Drift, usual.Drift));

        Vec3[] Slip(Stretch stretch, Vec3[] noise)
        {
            Vec3[] velocity = stretch.VelocityNed.Minus(noise);
            return stretch.PositionNed!.Minus(velocity.Zip(velocity.Skip(1), (a, b) => 0.5 * (a + b)).Integral());
        }

        (Residue offset, _) = Residue.Divide(
            [.. usable.Zip(noises, Slip)], noiseLag,
            parts => Cost(LoopInput.PositionNoise, parts.Noise, usual.PositionNoise)
                + Cost(LoopInput.Offset, parts.Fast, usual.Offset) + Cost(LoopInput.OffsetDrift, parts.Drift, usual.OffsetDrift));
        return (push, offset);
    }

    /// <summary>
    /// The acceleration that the vehicle file gives for each step, with the thrust's gain learnt as it is in flight.
    /// </summary>
    private IEnumerable<Vec3> Modelled(Stretch stretch)
    {
        double[] thrust = stretch.Thrust(vehicle.Thrust, Math.Max(vehicle.Rotors.Lag, Stretch.Step / 10));
        double gain = Window.Gravity / thrust.Zip(stretch.Attitude, (size, attitude) => size * attitude.DownNed.Z).Average();
        var drag = new DragModel(vehicle.Drag.Rotor, vehicle.Drag.Axial, vehicle.Drag.Body);
        for (int i = 0; i + 1 < stretch.Length; i++)
        {
            Vec3 down = FlightRecord.Blend(stretch.Attitude[i].DownNed, stretch.Attitude[i + 1].DownNed, 0.5);
            yield return new Vec3(0, 0, Window.Gravity) + drag.AccelerationNed(stretch.VelocityNed[i], down)
                - (gain * thrust[i] * down);
        }
    }

    private double Cost(LoopInput input, double measured, double least)
    {
        double lead = Math.Min(vehicle.RateLoop.Delay + vehicle.RateLoop.Lag + usual.Latency, proof.LongestLead);
        return Math.Max(Margin * measured, least) * ((proof.Peak(LoopOutput.Position, input, lead) / UsualTube)
            + (proof.Peak(LoopOutput.Turning, input, lead) / UsualTurning));
    }
}
