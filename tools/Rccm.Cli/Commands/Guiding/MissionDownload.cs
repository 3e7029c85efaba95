using System.Diagnostics;
using Rccm.Companion.Links;
using Rccm.Formats;
using Rccm.Guiding.Missions;
using Rccm.Guiding.Wire;

namespace Rccm.Cli.Commands.Guiding;

/// <summary>Reads the mission and the fence out of the autopilot at a link's URL.</summary>
internal static class MissionDownload
{
    /// <summary>
    /// A ground station's system, and MAV_COMP_ID_PATHPLANNER, so that no real station's transfer is taken for ours.
    /// </summary>
    private const byte OwnSystem = 254, OwnComponent = 195;

    public static bool IsLink(string argument) => LinkAddress.IsUrl(argument) && !File.Exists(argument);

    public static string Read(string url, byte system, byte[]? key, CancellationToken cancel)
    {
        using ILink link = Link.Open(url);
        (byte[] buffer, var clock) = (new byte[Link.BufferSize], Stopwatch.StartNew());
        ArraySegment<byte> Poll()
        {
            cancel.ThrowIfCancellationRequested();
            link.Wait(TimeSpan.FromSeconds(AutopilotReader.PollSeconds));
            return new(buffer, 0, link.Receive(buffer));
        }

        var port = new Port(OwnSystem, OwnComponent, bytes => link.Send(bytes, 0, bytes.Length), key);
        try
        {
            return StoredMission.Read(new AutopilotReader(port, system, Poll, () => clock.Elapsed.TotalSeconds));
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException($"{url}: {refusal.Message}" + (link.Problem is { } problem ? $" ({problem})" : ""));
        }
    }
}
