using Rccm.Sim.Autopilots;
using Rccm.Sim.Physics;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>What the flight code said on one tick, beside what was true.</summary>
/// <param name="Status">The flight code's view.</param>
/// <param name="Truth">The simulator's.</param>
/// <param name="Mode">The mode that the autopilot was really in.</param>
/// <param name="Tracked">Seconds since tracking began, from which faults are timed, or −1.</param>
internal sealed record Tick(FlightStatus Status, BodyState Truth, FlightMode Mode, double Tracked)
{
    public double Error => (Truth.PositionNed.ToFlight() - Status.ReferencePositionNed).Length;
}
