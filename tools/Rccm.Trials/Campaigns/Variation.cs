using Rccm.Formats.Vehicles;
using Rccm.Sim;
using Rccm.Sim.Winds;

namespace Rccm.Trials.Campaigns;

/// <summary>How one run's world differs from what the flight code is told. It is drawn from the seed alone.</summary>
internal sealed record Variation(
    long Seed, WindKind Wind, double Mass, double Lag, double Drag, double Noise, double Charge, double Heading)
{
    /// <summary>The most by which each differs at a spread of 1: about what a careful calibration and a payload leave.</summary>
    private const double MassRange = 0.1, LagRange = 0.25, DragRange = 0.25, MostNoise = 2, MostDrained = 0.4;

    private static readonly WindKind[] Winds = [WindKind.Paper, WindKind.Gusts, WindKind.Dryden, WindKind.Random, WindKind.Worst];

    /// <param name="seed">Of the run.</param>
    /// <param name="spread">Scales every range. At 0 the vehicle is exactly as described.</param>
    /// <param name="wind">Null takes each kind in turn.</param>
    public static Variation Draw(long seed, double spread, WindKind? wind)
    {
        var noise = new Noise(seed, "variation");
        double Scale(double range) => 1 + (spread * noise.Uniform(-range, range));
        return new(
            seed,
            wind ?? Winds[seed % Winds.Length],
            Mass: Scale(MassRange),
            Lag: Scale(LagRange),
            Drag: Scale(DragRange),
            Noise: spread * noise.Uniform(0, MostNoise),
            Charge: Math.Max(0, 1 - (spread * noise.Uniform(0, MostDrained))),
            Heading: Math.Min(spread, 1) * noise.Uniform(-Math.PI, Math.PI));
    }

    /// <summary>The same rotors on a vehicle that is heavier by a factor, so that hovering takes that much more thrust.</summary>
    public static Vehicle WithMassScaled(Vehicle vehicle, double scale) => vehicle with
    {
        Mass = scale * vehicle.Mass,
        Thrust = vehicle.Thrust with { Hover = vehicle.Thrust.Command(scale * vehicle.Thrust.Share(vehicle.Thrust.Hover)) },
    };

    public Scenario ApplyTo(Scenario scenario)
    {
        Vehicle vehicle = scenario.World.Vehicle;
        (RateLoop loop, Drag drag) = (vehicle.RateLoop, vehicle.Drag);
        return scenario with
        {
            World = scenario.World with
            {
                Seed = Seed,
                Wind = Wind,
                Charge = Charge * scenario.World.Charge,
                StartHeading = scenario.World.StartHeading + Heading,
                Vehicle = WithMassScaled(vehicle, Mass) with
                {
                    RateLoop = new(Lag * loop.Delay, Lag * loop.Lag, Lag * loop.YawDelay, Lag * loop.YawLag),
                    Rotors = vehicle.Rotors with { Lag = Lag * vehicle.Rotors.Lag },
                    Drag = new(Drag * drag.Rotor, Drag * drag.Axial, Drag * drag.Body),
                },
            },
            Autopilot = scenario.Autopilot with
            {
                EstimatorError =
                    scenario.Autopilot.EstimatorError with { Noise = scenario.Autopilot.EstimatorError.Noise + Noise },
            },
        };
    }
}
