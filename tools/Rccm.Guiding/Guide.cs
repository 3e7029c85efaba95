using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Telemetry;
using Rccm.Guiding.Plans;
using Rccm.Guiding.Wire;

namespace Rccm.Guiding;

/// <summary>
/// Sends a vehicle under <c>rccm-flight --guided</c> to new goals among a scene's obstacles, as <c>rccm guide</c> does. It has
/// no link of its own: give it what arrives, and call <see cref="Step"/> every 20 ms or sooner, all from one thread. If the calls
/// stop, the vehicle comes to rest at the end of its last plan, and hovers there.
/// </summary>
public sealed class Guide
{
    private readonly Port port;
    private readonly GoalDesk desk;
    private double now;

    internal Guide(GuideSetup setup, Airspace space, Action<byte[]> send, Action<string> tell)
    {
        port = new Port(setup.Own.System, setup.Own.Component, send, setup.Key);
        Link = new FlightLink(port, setup.Flight.System, setup.Flight.Component);
        Conductor = new Conductor(space, setup.Plan, Link, tell);
        Atlas = new Atlas(port, Link, setup.Flight.System, setup.Plan.Origin);
        desk = new GoalDesk(port, Conductor, Atlas, setup.Sender, tell);
    }

    /// <summary>Whether the vehicle is heard, and is on its plan. Goals are refused until it is.</summary>
    public bool IsReady => Conductor.IsOpen;

    internal FlightLink Link { get; }

    internal Conductor Conductor { get; }

    internal Atlas Atlas { get; }

    internal SceneWatch? Watch { get; init; }

    /// <summary>Makes the guide of MAVLink system 1, with the components that <c>rccm-flight</c> has by default.</summary>
    /// <param name="scenePath">The obstacles. It is read again whenever it, or one of its maps, changes.</param>
    /// <param name="planPath">The flight's own, from <c>rccm plan --guided</c>.</param>
    /// <param name="vehicle">The flight's own: a vehicle file, or a built-in name such as "quad500".</param>
    /// <param name="send">Sends one packet towards the vehicle.</param>
    /// <param name="tell">Hears what happens, a sentence at a time.</param>
    /// <param name="signingKeyPath">The flight's key, if it signs.</param>
    /// <exception cref="InputException">A file cannot be used.</exception>
    public static Guide Load(
        string scenePath, string planPath, string vehicle, Action<byte[]> send, Action<string> tell,
        string? signingKeyPath = null)
    {
        GuideSetup setup = GuideSetup.Load(planPath, vehicle) with
        {
            Key = signingKeyPath is null ? null : SigningKeyFile.Load(signingKeyPath),
        };
        return Load(setup, [scenePath], send, tell);
    }

    /// <summary>Asks for a flight to a place, instead of any other. The vehicle hovers there until it is sent on.</summary>
    /// <param name="positionNed">In metres north, east and down from the scene's origin.</param>
    /// <param name="yaw">The heading to turn to on the way, in radians clockwise from north. By default it is kept.</param>
    /// <param name="speed">The highest, in m/s. By default, and at most, that of the flight's cap.</param>
    public Goal GoTo(Vec3 positionNed, double? yaw = null, double? speed = null) =>
        Conductor.Ask(new Goal(positionNed) { Yaw = yaw, Speed = speed });

    /// <summary>
    /// Asks the vehicle to stop, to come down as far as its tube allows, and to end the flight as it would after its first plan.
    /// </summary>
    public Goal Land() => Conductor.Ask(new Goal(default) { IsLanding = true });

    /// <summary>
    /// Brings the vehicle to rest as soon as it can, clear of the scene. Goals are refused until <see cref="Continue"/>.
    /// </summary>
    public void Pause() => Conductor.SetPaused(true);

    /// <summary>Goes on to the goal that was being flown to.</summary>
    public void Continue() => Conductor.SetPaused(false);

    /// <summary>Takes bytes from the link, however they are cut up.</summary>
    public void Receive(ArraySegment<byte> bytes) => port.Receive(bytes, frame =>
    {
        Link.On(frame, now);
        Atlas.On(frame, now);
        desk.On(frame);
    });

    /// <summary>Plans and sends whatever is due. A step that plans takes some tens of milliseconds.</summary>
    /// <param name="seconds">By any clock that never goes back.</param>
    public void Step(double seconds)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(double.IsFinite(seconds) ? seconds : Timeouts.Never, now, nameof(seconds));
        now = seconds;
        Watch?.Step(now, Conductor);
        Conductor.Step(now);
        desk.Step(now);
        Atlas.Send(now);
    }

    internal static Guide Load(GuideSetup setup, IReadOnlyList<string> scenes, Action<byte[]> send, Action<string> tell)
    {
        SceneWatch watch = setup.Watch(scenes);
        return new Guide(setup, watch.First, send, tell) { Watch = watch };
    }
}
