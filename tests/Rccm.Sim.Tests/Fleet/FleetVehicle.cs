using Rccm.Formats.Vehicles;

namespace Rccm.Sim.Tests.Fleet;

/// <summary>Draws a vehicle file, from a 250 g racer to a 12 kg lifter. Heavier vehicles tend to be slower.</summary>
internal static class FleetVehicle
{
    public static Vehicle Draw(long seed)
    {
        var noise = new Noise(seed, "fleet vehicle");
        double Ratio(double low, double high) => low * Math.Pow(high / low, noise.Uniform());

        // Lengths go with the cube root of the mass, and times roughly with the root of the lengths.
        double mass = Ratio(0.25, 12), size = Math.Cbrt(mass / 2), pace = Math.Sqrt(size) * Ratio(0.55, 1.5);
        double inertia = 0.011 * mass * size * size * Ratio(0.8, 1.25), rotorDrag = Ratio(0.08, 0.45);
        double lag = 0.055 * pace * Ratio(0.7, 1.4), delay = 0.031 * pace * Ratio(0.5, 2);
        var vehicle = new Vehicle
        {
            Name = $"fleet-{seed}",
            Mass = mass,
            Radius = 0.38 * size,
            SpeedLimit = noise.Uniform(6, 14),
            Inertia = new(inertia, inertia * Ratio(0.85, 1.2), 1.8 * inertia),
            Rotors = new(Arm: 0.25 * size, TorquePerThrust: 0.016 * size, Lag: 0.048 * pace * Ratio(0.6, 1.4)),
            Thrust = new(Hover: noise.Uniform(0.22, 0.58), Expo: noise.Uniform(0, 0.7)),
            RateLoop = new(delay, lag, YawDelay: 0.1 * pace, YawLag: 0.25 * pace),
            Drag = new(rotorDrag, Axial: rotorDrag * noise.Uniform(0.4, 1.2), Body: noise.Uniform(0, 0.02)),
            Battery = noise.Chance(0.1) ? null : Pack(mass, sag: Ratio(0.015, 0.15)),
            Tolerances = new(new()
            {
                Thrust = Ratio(0.03, 0.12),
                Drag = Ratio(0.1, 0.5),
                Lag = Ratio(0.08, 0.4),
                Push = Ratio(0.08, 0.25),
                Tilt = Ratio(0.25, 0.6),
                VelocityNoise = Ratio(0.005, 0.03),
                PositionNoise = Ratio(0.001, 0.006),
                Latency = Ratio(0.015, 0.04),
            }),
            Noise = noise.Chance(0.5) ? Spectra(noise, roughness: Ratio(0.2, 1.2)) : null,
        };

        // Through its text, so that it is a file that a user could have.
        return VehicleFile.Parse(VehicleFile.Serialize(vehicle), vehicle.Name);
    }

    /// <summary>One that hovers for a quarter of an hour, and loses a share of its voltage to the current of that.</summary>
    private static Battery Pack(double mass, double sag)
    {
        int cells = mass < 3 ? 4 : 6;
        double full = 4.2 * cells, current = 140 * mass / full;
        return new(full, EmptyVoltage: 3.5 * cells, CapacityAh: current / 4, Resistance: sag * full / current, current);
    }

    /// <summary>At a roughness of 1, about those of a vehicle on plain satellite navigation. Each band varies.</summary>
    private static VehicleNoise Spectra(Noise noise, double roughness)
    {
        double[] Varied(params double[] bands) => [.. bands.Select(rms => roughness * rms * noise.Uniform(0.5, 1.5))];
        return new(
            Disturbance: Varied(0.08, 0.07, 0.07, 0.07, 0.07, 0.07, 0.08, 0.1, 0.12, 0.12, 0.1, 0.05),
            Offset: Varied(0.03, 0.025, 0.02, 0.02, 0.015, 0.01, 0.008, 0.005, 0.003, 0.002, 0.001, 0.001),
            Rate: Varied(0.003, 0.004, 0.008, 0.015, 0.025, 0.035, 0.035, 0.03, 0.02, 0.015, 0.01, 0.005),
            Seconds: noise.Uniform(30, 200), Speed: noise.Uniform(3, 8), Acceleration: noise.Uniform(2, 6));
    }
}
