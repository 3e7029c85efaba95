// Flies a vehicle under "rccm-flight --guided" to one goal after another.
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Rccm.Control;
using Rccm.Guiding;

if (args is not [var scene, var plan, var vehicle, var address, _, ..] || !IPEndPoint.TryParse(address, out IPEndPoint? flight))
{
    Console.Error.WriteLine("Usage: GuideFromCode SCENE PLAN VEHICLE ADDRESS:PORT NORTH,EAST,DOWN... [land]");
    return 2;
}

using var socket = new UdpClient(flight.AddressFamily);
Guide guide = Guide.Load(scene, plan, vehicle, packet => socket.Send(packet, flight), Console.WriteLine);
var clock = Stopwatch.StartNew();

RunUntil(() => guide.IsReady);
foreach (string text in args[4..])
{
    double Metres(int axis) => double.Parse(text.Split(',')[axis], CultureInfo.InvariantCulture);
    Goal goal = text == "land" ? guide.Land() : guide.GoTo(new Vec3(Metres(0), Metres(1), Metres(2)));
    RunUntil(() => goal.State is not (GoalState.Planning or GoalState.Flying));
    Console.WriteLine($"{text}: {goal.State}. {goal.Reason}");
}

return 0;

void RunUntil(Func<bool> done)
{
    while (!done())
    {
        guide.Step(clock.Elapsed.TotalSeconds);
        Thread.Sleep(5);
        for (IPEndPoint? sender = null; socket.Available > 0;)
        {
            guide.Receive(socket.Receive(ref sender));
        }
    }
}
