using System.Security.Cryptography;
using Rccm.Formats;
using Rccm.Formats.Telemetry;

namespace Rccm.Mavlink.Tests;

public class SigningTests
{
    private const long Now = 1_800_000_000_000_000;
    private const long Second = 1_000_000;
    private const string Digits = "000102030405060708090a0b0c0d0e0f101112131415161718191A1B1C1D1E1F";

    private static byte[] Beat(byte systemId = 1) => Frames.Encode(new Heartbeat { CustomMode = 4 }, systemId: systemId);

    private static MavlinkSigner Signer(long unixMicros = Now, string passphrase = "field")
    {
        var signer = new MavlinkSigner(SigningKeyFile.Parse(passphrase, "key"), linkId: 3);
        signer.AdvanceClock(unixMicros);
        return signer;
    }

    private static SignatureVerdict Verify(MavlinkSigner signer, byte[] frame) => signer.Verify(Frames.Load(frame));

    [Fact]
    public void The_hash_equals_the_platforms_at_every_length_over_several_blocks()
    {
        byte[] data = new byte[330];
        new Random(1).NextBytes(data);
        var hash = new Sha256();
        byte[] digest = new byte[32];
        for (int length = 0; length <= data.Length; length++)
        {
            hash.Begin();
            hash.Append(data, 0, length);
            hash.Finish(digest, 0, digest.Length);
            Assert.Equal(SHA256.HashData(data.AsSpan(0, length)), digest);
        }
    }

    [Fact]
    public void A_frame_is_taken_once_and_never_after_a_newer_one()
    {
        (MavlinkSigner sender, MavlinkSigner receiver) = (Signer(), Signer());
        (byte[] first, byte[] second) = (sender.Sign(Beat()), sender.Sign(Beat()));

        Assert.Equal(SignatureVerdict.Genuine, Verify(receiver, second));
        Assert.Equal(SignatureVerdict.Replayed, Verify(receiver, second));
        Assert.Equal(SignatureVerdict.Replayed, Verify(receiver, first));
    }

    [Theory]
    [InlineData(59, true)]
    [InlineData(61, false)]
    public void A_new_sender_may_be_a_minute_behind(int seconds, bool taken) => Assert.Equal(
        taken ? SignatureVerdict.Genuine : SignatureVerdict.Stale,
        Verify(Signer(), Signer(Now - (seconds * Second)).Sign(Beat())));

    [Fact]
    public void Unsigned_altered_and_foreign_frames_are_refused_and_leave_no_trace()
    {
        MavlinkSigner receiver = Signer();
        byte[] genuine = Signer().Sign(Beat());
        Assert.Equal(SignatureVerdict.NoSignature, Verify(receiver, Beat()));
        Assert.Equal(SignatureVerdict.Wrong, Verify(receiver, Signer(2 * Now, "another").Sign(Beat())));
        for (int at = genuine.Length - FrameLayout.SignatureLength; at < genuine.Length; at++)
        {
            byte[] altered = [.. genuine];
            altered[at] ^= 0x40;
            Assert.Equal(SignatureVerdict.Wrong, Verify(receiver, altered));
        }

        Assert.Equal(SignatureVerdict.Genuine, Verify(receiver, genuine));
    }

    [Fact]
    public void A_board_that_does_not_know_the_date_learns_it_from_its_peer()
    {
        (MavlinkSigner autopilot, MavlinkSigner board) = (Signer(), Signer(0));
        Assert.Equal(SignatureVerdict.Genuine, Verify(board, autopilot.Sign(Beat())));
        Assert.Equal(SignatureVerdict.Genuine, Verify(autopilot, board.Sign(Beat(2))));
    }

    [Fact]
    public void A_crowd_of_senders_never_makes_room_for_a_replay()
    {
        (MavlinkSigner sender, MavlinkSigner receiver) = (Signer(), Signer());
        byte[][] crowd = [.. Enumerable.Range(1, 40).Select(id => sender.Sign(Beat((byte)id)))];
        Assert.Equal(32, crowd.Count(frame => Verify(receiver, frame) == SignatureVerdict.Genuine));

        sender.AdvanceClock(Now + (90 * Second));
        receiver.AdvanceClock(Now + (90 * Second));
        Assert.Equal(SignatureVerdict.Genuine, Verify(receiver, sender.Sign(Beat(99))));
        Assert.DoesNotContain(crowd, frame => Verify(receiver, frame) == SignatureVerdict.Genuine);
    }

    [Fact]
    public void A_key_file_holds_digits_or_a_passphrase()
    {
        Assert.Equal(Enumerable.Range(0, 32).Select(i => (byte)i), SigningKeyFile.Parse($"\n 0x{Digits} \n", "key"));
        Assert.Equal(SHA256.HashData("two words"u8), SigningKeyFile.Parse("two words\n", "key"));
    }

    [Theory]
    [InlineData("", "one line")]
    [InlineData("secret\nmore", "one line")]
    [InlineData(Digits + "0", "65 hexadecimal digits")]
    [InlineData("0000000000000000000000000000000000000000000000000000000000000000", "all zeros")]
    public void A_bad_key_file_is_refused_without_being_quoted(string text, string cause)
    {
        string message = Assert.Throws<InputException>(() => SigningKeyFile.Parse(text, "key")).Message;
        Assert.Contains(cause, message);
        Assert.DoesNotMatch("secret|0001", message);
    }
}
