using Rccm.Sim.Links;

namespace Rccm.Sim.Tests.Links;

public class ImpairedLinkTests
{
    private const int Packets = 4000, Length = 50;

    [Fact]
    public void Delay_and_jitter_keep_the_order()
    {
        var arrivals = Pass(new() { Delay = 0.03, Jitter = 0.01 });

        Assert.Equal(Enumerable.Range(0, Packets), arrivals.Select(packet => packet.Number));
        Assert.Equal((31_000, 40_000), (arrivals.Min(packet => packet.Age), arrivals.Max(packet => packet.Age)));
    }

    [Fact]
    public void Loss_drops_its_share() => Assert.InRange(Pass(new() { Loss = 0.2 }).Count, 0.78 * Packets, 0.82 * Packets);

    [Fact]
    public void Reordering_lets_later_packets_pass_and_loses_none()
    {
        List<int> numbers = [.. Pass(new() { Reordering = 0.1 }).Select(packet => packet.Number)];

        Assert.Equal(Enumerable.Range(0, Packets), numbers.Order());
        Assert.InRange(numbers.Zip(numbers.Skip(1)).Count(pair => pair.First > pair.Second), 0.07 * Packets, 0.12 * Packets);
    }

    [Fact]
    public void Corruption_damages_its_share() =>
        Assert.InRange(Pass(new() { Corruption = 0.1 }).Count(packet => packet.Damaged), 0.085 * Packets, 0.115 * Packets);

    [Fact]
    public void A_serial_line_carries_a_tenth_of_its_baud_rate_and_drops_the_rest()
    {
        // 12,500 bytes a second are offered for 16 seconds.
        var arrivals = Pass(new() { Baud = 57_600 });

        Assert.InRange(arrivals.Count * Length / 16.0, 5760, 5900);
        Assert.InRange(arrivals.Max(packet => packet.Age), 300_000, 400_000);
    }

    /// <summary>Sends a numbered packet every 4 ms, and looks for arrivals every millisecond.</summary>
    private static List<(int Number, long Age, bool Damaged)> Pass(LinkQuality quality)
    {
        static byte[] Packet(int number) =>
            [.. Enumerable.Repeat(BitConverter.GetBytes((short)number), Length / 2).SelectMany(b => b)];
        ImpairedLink link = new(quality, new Noise(1, "test"));
        List<(int, long, bool)> arrivals = [];
        for (long now = 0; now < (Packets * 4000L) + Micros.PerSecond; now += 1000)
        {
            if (now % 4000 == 0 && now / 4000 < Packets)
            {
                link.Send(Packet((int)(now / 4000)), now);
            }

            while (link.TryReceive(now, out ArraySegment<byte> bytes))
            {
                int number = BitConverter.ToInt16(bytes);
                arrivals.Add((number, now - (4000L * number), !bytes.SequenceEqual(Packet(number))));
            }
        }

        return arrivals;
    }
}
