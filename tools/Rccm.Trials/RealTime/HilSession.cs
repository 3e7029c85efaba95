using System.Globalization;
using Rccm.Companion.Links;
using Rccm.Formats.Text;
using Rccm.Sim;
using Rccm.Sim.Physics;

namespace Rccm.Trials.RealTime;

/// <param name="Seconds">Of simulated time.</param>
/// <param name="SecondsAloft">Of those, off the ground.</param>
/// <param name="Highest">In metres.</param>
/// <param name="Crashed">Whether it met the ground too fast or too steeply.</param>
/// <param name="BytesHeard">From the peer.</param>
internal sealed record HilSummary(double Seconds, double SecondsAloft, double Highest, bool Crashed, long BytesHeard);

/// <summary>Serves a simulator to a real peer, tells the operator what the vehicle does, and can keep its true path.</summary>
internal sealed class HilSession(ISimulator simulator, ILink link, Action<string> say)
{
    private const long RowMicros = 20_000;

    /// <summary>Below this height in metres, the vehicle is still settling on its legs.</summary>
    private const double Aloft = 0.05;

    private TextWriter? truth;
    private long nextRowMicros, rowsAloft;
    private double highest;
    private string news = "on the ground";

    public HilSummary Serve(string? truthPath, CancellationToken stop)
    {
        var host = new SimulatorHost(simulator, link) { Moved = Watch };
        if (truthPath is null)
        {
            host.Run(stop);
        }
        else
        {
            AtomicFile.WriteText(truthPath, writer =>
            {
                (truth = writer).WriteLine("t,px,py,pz,vx,vy,vz,heading,tilt");
                host.Run(stop);
            });
        }

        World world = simulator.World;
        return new(
            Micros.ToSeconds(world.NowMicros),
            Micros.ToSeconds(rowsAloft * RowMicros),
            highest,
            world.Airframe.Crashed,
            host.BytesHeard);
    }

    private void Watch()
    {
        World world = simulator.World;
        if (world.NowMicros < nextRowMicros)
        {
            return;
        }

        BodyState state = world.Airframe.State;
        double seconds = Micros.ToSeconds(world.NowMicros);
        nextRowMicros += RowMicros;
        rowsAloft += state.Height > Aloft ? 1 : 0;
        highest = Math.Max(highest, state.Height);
        string now = world.Airframe.Crashed ? "crashed" : state.Height > Aloft ? "in the air" : "on the ground";
        if (now != news)
        {
            say($"{seconds,7:0.0} s  {news = now}");
        }

        var (p, v) = (state.PositionNed, state.VelocityNed);
        truth?.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"{seconds:F4},{p.X:F4},{p.Y:F4},{p.Z:F4},{v.X:F4},{v.Y:F4},{v.Z:F4},"
            + $"{state.Attitude.Heading:F4},{state.Attitude.Tilt:F4}"));
    }
}
