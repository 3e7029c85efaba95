using System.Numerics;
using Rccm.Control;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Trials.Adversaries;

/// <summary>
/// Measures how a hover answers a small push to the north, by flying one. The result is the position, tick by tick, for each
/// m/s² that acts for one tick. The sum of its sizes is the exact worst case of a linear loop.
/// </summary>
internal static class ImpulseResponse
{
    public const double Period = 0.004;

    /// <summary>Three seconds, after which next to nothing is left.</summary>
    private const int Ticks = 750;

    private const double Push = 0.1;

    /// <summary>Of the bare law on the nine-state model.</summary>
    public static double[] Of(QuadrotorLaw law, double gravity)
    {
        NominalPoint hover = NominalPoint.Steered(new Vec3(0, 0, gravity), default);
        var body = new NineStateModel(default, default, new Vector3D(gravity, 0, 0));
        return Fly(push =>
        {
            var state = new ModelState(body.PositionNed.ToFlight(), body.VelocityNed.ToFlight(), body.Thrust.ToFlight());
            law.Control(state, hover, Period, out Vec3 input);
            body = body.Step(input.ToSim(), new Vector3D(push, 0, 0), gravity, Period);
            return body.PositionNed.X;
        });
    }

    /// <summary>Of the whole controller, on a vehicle that has the lag and delay that it is told of.</summary>
    public static double[] Of(OnboardCertificate certificate, ControllerSettings settings)
    {
        var controller = new QuadrotorController(certificate, settings);
        var vehicle = new LaggedVehicle(settings.Lead, settings.RateDelay, certificate.Gravity);
        return Fly(push =>
        {
            vehicle.Step(controller.Step(vehicle.State, default, Period).RatesFrd.Y, push, Period);
            return vehicle.State.PositionNed.X;
        });
    }

    /// <summary>
    /// The frequency, in rad/s, at which the loop amplifies a push the most: the peak of its sensitivity function, which is the
    /// spectrum of the response's acceleration.
    /// </summary>
    public static double Resonance(double[] response)
    {
        double Gain(double frequency)
        {
            // The push itself is the first term, and the loop's answer follows from the second tick on.
            Complex sum = 1, phase = 1, turn = Complex.FromPolarCoordinates(1, -frequency * Period);
            for (int i = 2; i < response.Length; i++)
            {
                phase *= turn;
                sum += (response[i] - (2 * response[i - 1]) + response[i - 2]) / (Period * Period) * phase;
            }

            return sum.Magnitude;
        }

        // From 1 to 45 rad/s, in steps of a tenth.
        return Enumerable.Range(0, 41).Select(i => Math.Pow(1.1, i)).MaxBy(Gain);
    }

    private static double[] Fly(Func<double, double> step) =>
        [.. Enumerable.Range(0, Ticks).Select(tick => step(tick == 0 ? Push : 0) / Push)];
}
