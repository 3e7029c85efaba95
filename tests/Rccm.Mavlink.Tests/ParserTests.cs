using CsCheck;

namespace Rccm.Mavlink.Tests;

public class ParserTests
{
    /// <summary>A 16-bit checksum passes one random candidate in 65,536, so these properties are run from fixed seeds.</summary>
    private static IEnumerable<Random> Seeds(int count) => Enumerable.Range(1, count).Select(seed => new Random(seed));

    private static byte[] Garbage(Random random)
    {
        byte[] frame = Frames.RandomFrame(random);
        int cut = random.Next(frame.Length - 2);
        switch (random.Next(4))
        {
            case 0:
                random.NextBytes(frame);
                return frame;
            case 1:
                return frame[..cut];
            case 2:
                frame[cut] ^= (byte)(1 << random.Next(8));
                return frame;
            default:
                return random.GetItems<byte>([0xFD, 0xFE, 0xFF, 0, 0, 1], cut);
        }
    }

    [Fact]
    public void No_good_frame_is_lost_to_noise_to_damaged_frames_or_to_how_the_stream_is_cut()
    {
        foreach (Random random in Seeds(300))
        {
            List<byte[]> sent = [.. Enumerable.Range(0, 12).Select(_ => Frames.RandomFrame(random))];
            byte[] stream = [.. sent.SelectMany(frame => Garbage(random).Concat(frame))];
            int longest = random.GetItems([2, 40, 3000], 1)[0];
            var parser = new MavlinkParser();

            Assert.Equal(sent, Frames.Split(stream, () => random.Next(1, longest), parser));
            Assert.Equal(stream.Length - sent.Sum(frame => frame.Length), parser.SkippedBytes);
        }
    }

    [Fact]
    public void Every_byte_of_any_input_is_either_delivered_or_counted_as_skipped()
    {
        Gen<byte> hostile = Gen.OneOf(Gen.Byte, Gen.Byte[0xFD, 0xFE], Gen.Byte[0, 1]);
        Gen.Select(hostile.Array[1, 900], Gen.Int[1, 700], Gen.Bool).Sample(
            (stream, piece, passUnknown) =>
            {
                var parser = new MavlinkParser(passUnknown);
                int delivered = Frames.Split(stream, () => piece, parser).Sum(frame => frame.Length);
                return delivered + parser.SkippedBytes == stream.Length;
            },
            iter: 500,
            threads: 1);
    }

    [Fact]
    public void Every_single_flipped_bit_is_caught()
    {
        byte[] frame = Frames.Encode(Frames.RandomMessage(typeof(SetAttitudeTarget), new Random(1)));
        for (int bit = 0; bit < 8 * frame.Length; bit++)
        {
            byte[] damaged = [.. frame];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Empty(Frames.Split(damaged, () => 64));
        }
    }

    [Fact]
    public void A_short_payload_does_not_inherit_bytes_from_the_frame_before()
    {
        var parser = new MavlinkParser();
        byte[] stream =
            [.. Frames.Encode(new CommandAck { Progress = 9, TargetSystem = 9 }), .. Frames.Encode(default(CommandAck))];
        Frames.Split(stream, () => 64, parser);

        Assert.Equal(default, CommandAck.Read(parser.Frame));
        Assert.Equal(13, parser.Frame.Length);
    }

    [Fact]
    public void A_frame_carried_as_data_by_an_unused_message_is_not_delivered()
    {
        const int FileTransfer = 110;
        byte[] carrier = Build(FileTransfer, Frames.Encode(new CommandLong { Command = MavCmd.ComponentArmDisarm }));
        Assert.Equal([carrier], Frames.Split(carrier, () => 1));
    }

    [Fact]
    public void A_message_with_extensions_newer_than_ours_is_read()
    {
        byte[] frame = Build(Heartbeat.MessageId, [4, 0, 0, 0, 2, 12, 0, 0, 3, 0xAA, 0xBB]);
        Assert.Equal(MavAutopilot.Px4, Heartbeat.Read(Frames.Load(frame)).Autopilot);
    }

    [Fact]
    public void A_frame_with_an_unknown_incompatibility_flag_is_dropped() =>
        Assert.Empty(Frames.Split(Build(Heartbeat.MessageId, [1], flags: 2), () => 64));

    [Fact]
    public void A_message_of_another_dialect_is_delivered_only_on_request()
    {
        byte[] frame = Build(11030, [1, 2, 3]);
        Assert.Empty(Frames.Split(frame, () => 64));
        Assert.Equal([frame], Frames.Split(frame, () => 64, new MavlinkParser(passUnknown: true)));
    }

    [Fact]
    public void A_full_writer_refuses_a_frame_and_keeps_those_before()
    {
        var writer = new MavlinkWriter(1, 1, 30);
        Assert.True(writer.Write(default(Heartbeat)));
        Assert.False(writer.Write(default(Heartbeat)));
        Assert.Equal(Frames.Encode(default(Heartbeat)), writer.Buffer[..writer.Length]);
    }

    [Fact]
    public void Writing_signing_parsing_and_verifying_allocate_nothing()
    {
        var writer = new MavlinkWriter(1, 1, 512);
        var parser = new MavlinkParser();
        var signer = new MavlinkSigner(new byte[MavlinkSigner.KeyLength], 0);
        byte[] signed = new byte[FrameLayout.MaxLength];
        bool RoundTrip()
        {
            Statustext text = default;
            text.Text.Append("error ");
            text.Text.Append(0.125, 2);
            writer.Clear();
            return writer.Write(text) && parser.TryLoadWhole(writer.Buffer, 0, writer.Length)
                && parser.TryLoadWhole(signed, 0, signer.Sign(parser.Frame, signed, 0))
                && signer.Verify(parser.Frame) == SignatureVerdict.Genuine && Statustext.Read(parser.Frame).Text.Is("error 0.13");
        }

        Assert.True(RoundTrip());
        long before = GC.GetAllocatedBytesForCurrentThread();
        bool passed = RoundTrip();
        Assert.Equal((0L, true), (GC.GetAllocatedBytesForCurrentThread() - before, passed));
    }

    private static byte[] Build(int messageId, byte[] payload, byte flags = 0)
    {
        byte[] frame =
            [0xFD, (byte)payload.Length, flags, 0, 0, 1, 1, (byte)messageId, (byte)(messageId >> 8), 0, .. payload, 0, 0];
        MessageCatalog.TryFind(messageId, out _, out byte crcExtra);
        LittleEndian.WriteUInt16(frame, frame.Length - 2, Checksum.Of(frame, 0, frame.Length - 2, crcExtra));
        return frame;
    }
}
