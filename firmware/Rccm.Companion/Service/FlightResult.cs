using Rccm.Companion.Timing;
using Rccm.Flight;

namespace Rccm.Companion.Service;

/// <summary>How a flight ended.</summary>
/// <param name="Status">The last tick.</param>
/// <param name="Timing">What the loop measured of itself.</param>
/// <param name="Error">What was thrown on the control thread, if anything was.</param>
/// <param name="LeftEngaged">
/// The vehicle was last heard armed and waiting for setpoints, so its own failsafe must take it.
/// </param>
internal sealed record FlightResult(FlightStatus Status, LoopTiming Timing, Exception? Error, bool LeftEngaged);
