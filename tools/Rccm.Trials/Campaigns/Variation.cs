using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Sim;
using Rccm.Sim.Winds;

namespace Rccm.Trials.Campaigns;

/// <summary>How one run's world differs from what the flight code is told. It is drawn from the seed alone.</summary>
internal sealed record Variation(
    long Seed, WindKind Wind, double Mass, double Lag, double Delay, double MotorLag, double Drag, double Noise, double Charge,
    double Heading)
{
    /// <summary>At a spread of 1: what a payload adds or takes, and the most that the noise and the charge fall short.</summary>
    private const double MassRange = 0.1, MostHushed = 0.5, MostDrained = 0.4;

    /// <summary>A tolerance of 100% or more would allow no lag at all. At least this share of the file's is drawn.</summary>
    private const double LeastScale = 0.1;

    private static readonly WindKind[] Winds = [WindKind.Paper, WindKind.Gusts, WindKind.Dryden, WindKind.Random, WindKind.Worst];

    /// <param name="seed">Of the run.</param>
    /// <param name="told">The vehicle file, whose tolerances are the ranges.</param>
    /// <param name="spread">Scales every range. At 0 the vehicle is exactly as described.</param>
    /// <param name="wind">Null takes each kind in turn.</param>
    /// <param name="atCorners">Takes one end of each range, and the whole of the file's noise.</param>
    public static Variation Draw(long seed, Vehicle told, double spread, WindKind? wind, bool atCorners)
    {
        var noise = new Noise(seed, "variation");
        double Between(double low, double high) => !atCorners ? noise.Uniform(low, high) : noise.Chance(0.5) ? low : high;
        double Scale(double range) => Between(Math.Max(LeastScale, 1 - (spread * range)), 1 + (spread * range));

        Tolerances allowed = told.Tolerances.Values;
        return new(
            seed,
            wind ?? Winds[seed % Winds.Length],
            Mass: Scale(MassRange * Math.Min(1, allowed.Thrust / VehicleTolerances.Usual.Values.Thrust)),
            Lag: Scale(allowed.Lag),
            Delay: Scale(allowed.Lag),
            MotorLag: Scale(allowed.RotorLag),
            Drag: Scale(allowed.Drag),
            Noise: atCorners ? 1 : 1 - (Math.Min(spread, 1) * noise.Uniform(0, MostHushed)),
            Charge: Math.Max(0, 1 - (spread * Between(0, MostDrained))),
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
                NoiseScale = Noise * scenario.World.NoiseScale,
                Charge = Charge * scenario.World.Charge,
                StartHeading = scenario.World.StartHeading + Heading,
                Vehicle = WithMassScaled(vehicle, Mass) with
                {
                    RateLoop = new(Delay * loop.Delay, Lag * loop.Lag, Delay * loop.YawDelay, Lag * loop.YawLag),
                    Rotors = vehicle.Rotors with { Lag = MotorLag * vehicle.Rotors.Lag },
                    Drag = new(Drag * drag.Rotor, Drag * drag.Axial, Drag * drag.Body),
                },
            },
        };
    }
}
