using Rccm.Mavlink;

namespace Rccm.Sim.Tests;

internal static class Frames
{
    /// <summary>A copy of each frame that a simulator has ready to send.</summary>
    public static IEnumerable<MavlinkFrame> From(ISimulator simulator, MavlinkParser parser)
    {
        while (simulator.TryTransmit(out ArraySegment<byte> bytes))
        {
            parser.Feed(bytes.Array!, bytes.Offset, bytes.Count);
            while (parser.Next())
            {
                MavlinkFrame copy = new();
                copy.Load(parser.Frame.Bytes, 0, parser.Frame.Length);
                yield return copy;
            }
        }
    }
}
