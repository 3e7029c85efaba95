using System.Diagnostics;
using Rccm.Companion.Links;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Trials;

namespace Rccm.Cli.Tests.Guiding;

/// <summary>
/// A guided flight in lockstep, held back to the wall clock once it tracks, with a real UDP port for its guide.
/// </summary>
internal sealed class PacedFlight : IDisposable
{
    private readonly ILink link;
    private readonly Thread thread;
    private volatile bool ending;

    public PacedFlight(string planPath, byte[]? key = null)
    {
        link = key is null ? Link.Open("udpin://:0") : new SignedLink(Link.Open("udpin://:0"), key);
        var flight = new Lockstep(new Scenario(PlanFile.Load(planPath), CertificateFile.Load("flight"), BuiltInVehicles.Default)
        {
            Configure = settings => (settings.Guide, settings.HoldTime) = (new(1, ChosenGuide.UsualComponent), 600),
        });
        while (flight.Status.Phase != FlightPhase.Track)
        {
            flight.Step();
        }

        Status = new(flight.Status);
        thread = new Thread(() => Fly(flight));
        thread.Start();
    }

    public string Address => $"127.0.0.1:{link.LocalPort}";

    public System.Runtime.CompilerServices.StrongBox<FlightStatus> Status { get; private set; }

    public void Dispose()
    {
        ending = true;
        thread.Join();
        link.Dispose();
    }

    private void Fly(Lockstep flight)
    {
        (var clock, byte[] buffer) = (Stopwatch.StartNew(), new byte[Link.BufferSize]);
        while (!ending)
        {
            Thread.Sleep(flight.Status.PlanTime > clock.Elapsed.TotalSeconds ? 4 : 0);
            for (int count; (count = link.Receive(buffer)) > 0;)
            {
                flight.Loop.Receive(buffer, 0, count, 0);
            }

            flight.Step();
            link.Send(flight.Sent.Array!, 0, flight.Sent.Count);
            Status = new(flight.Status);
        }
    }
}
