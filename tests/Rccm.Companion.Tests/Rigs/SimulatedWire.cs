using Rccm.Companion.Links;
using Rccm.Companion.Logging;
using Rccm.Companion.Service;
using Rccm.Companion.Timing;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Sim;
using Rccm.Trials;

namespace Rccm.Companion.Tests;

/// <summary>The service's link and clock, both leading to a simulated vehicle, so that it flies in simulated time.</summary>
internal sealed class SimulatedWire(Scenario scenario) : ILink, IPacer, ITickObserver
{
    private const long PeriodMicros = 4000;

    private long micros;

    public SimulatedVehicle Vehicle { get; } = new(scenario.World, scenario.Autopilot, scenario.Link);

    public FlightService? Service { get; private set; }

    public Action<FlightStatus>? EachTick { get; set; }

    /// <summary>All that the service has sent.</summary>
    public List<byte> Sent { get; } = [];

    /// <summary>Traffic of others on the same router, delivered before each tick.</summary>
    public byte[] Chatter { get; init; } = [];

    public int LocalPort => 0;

    public string? Problem => null;

    public long LatenessNanos => 0;

    public long Slips => 0;

    private bool ChatterDue { get; set; }

    public FlightResult Fly(FlightRecorder? recorder = null, QuadrotorLaw? law = null, CancellationTokenSource? stop = null)
    {
        FlightSettings settings = scenario.FlightSettings();
        Service =
            new FlightService(scenario.CreateLoop(settings, law), settings, this) { Recorder = recorder, Observers = [this] };
        return Service.Run(this, stop?.Token ?? TestContext.Current.CancellationToken);
    }

    public long Wait()
    {
        Assert.True(micros < 600_000_000, "The flight never ended.");
        Vehicle.AdvanceTo(micros += PeriodMicros);
        ChatterDue = Chatter.Length > 0;
        return micros * 1000;
    }

    public int Receive(byte[] buffer)
    {
        ArraySegment<byte> bytes = Chatter;
        if (!ChatterDue && !Vehicle.TryTransmit(out bytes))
        {
            return 0;
        }

        ChatterDue = false;
        bytes.CopyTo(buffer);
        return bytes.Count;
    }

    public void Send(byte[] bytes, int offset, int count)
    {
        Sent.AddRange(bytes.AsSpan(offset, count));
        Vehicle.Receive(bytes.AsSpan(offset, count));
    }

    public bool Wait(TimeSpan timeout) => true;

    public void OnTick(in FlightStatus status) => EachTick?.Invoke(status);

    public void Dispose()
    {
    }
}
