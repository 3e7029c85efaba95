using System.Diagnostics;
using Rccm.Companion.Links;
using Rccm.Flight;
using Rccm.Guiding;
using Rccm.Guiding.Plans;
using Rccm.Guiding.Wire;
using Rccm.Reports.Pages;

namespace Rccm.Cli.Commands.Guiding;

/// <summary>Runs a guide on its links in real time.</summary>
internal sealed class GuideLoop
{
    /// <summary>A flood of goals is left in its socket, so that plans still go out.</summary>
    private const int MostReads = 256;

    /// <summary>The seconds of silence after which the user is told of it.</summary>
    private const double Quiet = 5;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(5);

    private readonly ILink vehicle;
    private readonly ILink? client;
    private readonly Guide guide;
    private readonly ClientPort? clientPort;
    private readonly Action<string> print;
    private readonly byte[] buffer = new byte[Link.BufferSize];
    private Airspace? drawn;
    private int sceneNumber;
    private string news = "", said = "";
    private double heardAt;

    public GuideLoop(GuideSetup setup, IReadOnlyList<string> scenes, ILink vehicle, ILink? client, Action<string> print)
    {
        (this.vehicle, this.client, this.print) = (vehicle, client, print);
        guide = Guide.Load(setup, scenes, bytes => vehicle.Send(bytes, 0, bytes.Length), Tell);
        clientPort = client is null ? null : new(guide, setup, bytes => client.Send(bytes, 0, bytes.Length), Tell);
    }

    public double Tube => guide.Conductor.Space.Problem.Tube;

    public LivePage Page(double now)
    {
        Conductor conductor = guide.Conductor;
        (sceneNumber, drawn) = (sceneNumber + (drawn == conductor.Space ? 0 : 1), conductor.Space);
        CourseReport report = guide.Link.Report;
        return new(
            drawn.Problem, sceneNumber, conductor.Course.From(report.Time).Plan, guide.Link.IsHeard(now) ? report : null, news)
        {
            IsBlocked = conductor.IsBlocked,
            IsPaused = conductor.IsPaused,
        };
    }

    public void Run(PageServer? server, CancellationToken stop)
    {
        (var clock, var pages) = (Stopwatch.StartNew(), new Every(0.1));
        while (!stop.IsCancellationRequested)
        {
            vehicle.Wait(Period);
            Drain(vehicle, guide.Receive);
            if (clientPort is not null)
            {
                Drain(client!, clientPort.Receive);
            }

            double now = clock.Elapsed.TotalSeconds;
            guide.Step(now);
            clientPort?.Step(now);
            Narrate(now);
            if (server is not null && pages.IsDue(now))
            {
                server.Show(Page(now));
            }
        }
    }

    private void Drain(ILink link, Action<ArraySegment<byte>> receive)
    {
        for (int reads = 0, count; reads < MostReads && (count = link.Receive(buffer)) > 0; reads++)
        {
            receive(new(buffer, 0, count));
        }
    }

    private void Narrate(double now)
    {
        heardAt = guide.Link.IsHeard(now) ? now : heardAt;
        string state = guide.IsReady ? "Ready for goals."
            : guide.Link.IsHeard(now) ? guide.Link.WhyClosed
            : now - heardAt < Quiet ? said
            : "The flight does not answer. Does rccm-flight run with --guided and the same key, and does the link lead to it?";
        if (state != said)
        {
            Tell(said = state);
        }
    }

    private void Tell(string words) => print(news = words);
}
