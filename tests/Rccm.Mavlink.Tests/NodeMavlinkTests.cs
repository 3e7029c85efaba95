using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Rccm.Formats.Telemetry;

namespace Rccm.Mavlink.Tests;

/// <summary>Every message in use goes to an independent implementation, and its own encoding of that comes back.</summary>
public class NodeMavlinkTests
{
    private const string Passphrase = "a test key";

    private sealed record Echo(int Id, bool Genuine, Dictionary<string, string[]> Fields, string Frame);

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void Frames_pass_both_ways(int version, bool withSignature)
    {
        var random = new Random(version);
        var signer = new MavlinkSigner(SigningKeyFile.Parse(Passphrase, "key"), linkId: 0);
        signer.AdvanceClock(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() * 1000);
        byte[][] sent =
        [
            // node-mavlink has no definition of EVENT. It sends a payload of zeros with length 0, which must be read too.
            .. Frames.MessageTypes.Where(type => type != typeof(Event))
                .Select(type => Frames.RandomMessage(type, random)).Append(default(CommandAck))
                .Select(message => Frames.Encode(message, version))
                .Where(frame => frame.Length > 0)
                .Select(frame => withSignature ? signer.Sign(frame) : frame),
        ];

        Echo[] echoes = Exchange(sent, withSignature ? [Passphrase] : []);

        Assert.Equal(sent.Select(frame => Frames.Load(frame).MessageId), echoes.Select(echo => echo.Id));
        foreach ((byte[] frame, Echo echo) in sent.Zip(echoes))
        {
            object ours = Frames.Decode(Frames.Load(frame));
            Assert.Equal(withSignature, echo.Genuine);
            Assert.All(Frames.FieldsOf(ours.GetType()), field => Assert.Equal(TextOf(field.GetValue(ours)!), Seen(echo, field)));

            MavlinkFrame theirs = Frames.Load(Convert.FromHexString(echo.Frame));
            Assert.Equal((version, 7, 9), (theirs.Version, (int)theirs.SystemId, (int)theirs.ComponentId));
            Assert.Equal(ours, Frames.Decode(theirs));
            Assert.Equal(withSignature ? SignatureVerdict.Genuine : SignatureVerdict.NoSignature, signer.Verify(theirs));
        }
    }

    private static Echo[] Exchange(byte[][] frames, string[] arguments)
    {
        string peer = Path.Combine(Needs.Repository, "tests", "Rccm.Mavlink.Tests", "Peer");
        Assert.SkipUnless(Directory.Exists(Path.Combine(peer, "node_modules")), $"Run 'npm ci' in {peer}.");
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch.PathOf("frames"), [.. frames.SelectMany(frame => frame)]);
        ProcessRun run = ProcessRun.Of(
            Needs.Program("node"), [Path.Combine(peer, "echo.js"), scratch.PathOf("frames"), .. arguments]);
        return [.. run.Expect(0).Output.Trim().Split('\n')
            .Select(line => JsonSerializer.Deserialize<Echo>(line, JsonSerializerOptions.Web)!)];
    }

    private static string TextOf(object value) => value switch
    {
        float number => ((double)number).ToString(CultureInfo.InvariantCulture),
        Enum member => member.ToString("D"),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>Finds our field among the peer's, where an array is one field.</summary>
    private static string Seen(Echo echo, FieldInfo field) => echo.Fields
        .SelectMany(theirs => theirs.Value.SelectMany((value, i) =>
        {
            string name = theirs.Key == "param_value" ? "value" : theirs.Key.Replace("_", "");
            string[] names = theirs.Value.Length == 1 ? [name] : [name + i, name + "WXYZ".ElementAtOrDefault(i)];
            return names.Select(each => (Name: each, Value: value));
        }))
        .Single(each => each.Name.Equals(field.Name, StringComparison.OrdinalIgnoreCase)).Value;
}
