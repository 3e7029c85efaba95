using System.Text;
using Rccm.Formats.Text;
using Rccm.Mavlink;

namespace Rccm.Formats.Telemetry;

/// <summary>
/// A MAVLink signing key as one line of text: 64 hexadecimal digits, or a passphrase, whose SHA-256 is the key as it is
/// in ground stations. No message ever quotes the file.
/// </summary>
internal static class SigningKeyFile
{
    private const int KeyDigits = 2 * MavlinkSigner.KeyLength;

    /// <summary>This many hexadecimal digits and nothing else is a key that was copied badly, not a passphrase.</summary>
    private const int DigitsOfABrokenKey = 48;

    public static byte[] Load(string path) => Parse(TextFile.Read(path, TextFile.SettingsSizeLimit), path);

    public static byte[] Parse(string text, string source)
    {
        if (text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is not [string line])
        {
            throw new InputException(source, $"a key file holds one line: {KeyDigits} hexadecimal digits, or a passphrase.");
        }

        string digits = line.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? line[2..] : line;
        if (digits.Length < DigitsOfABrokenKey || !digits.All(char.IsAsciiHexDigit))
        {
            return HashOf(Encoding.UTF8.GetBytes(line));
        }

        if (digits.Length != KeyDigits)
        {
            throw new InputException(source, $"the key has {digits.Length} hexadecimal digits, where {KeyDigits} are needed.");
        }

        return digits.Any(digit => digit != '0')
            ? Convert.FromHexString(digits)
            : throw new InputException(source, "the key is all zeros, which tells an autopilot to turn signing off.");
    }

    private static byte[] HashOf(byte[] passphrase)
    {
        byte[] key = new byte[MavlinkSigner.KeyLength];
        var hash = new Sha256();
        hash.Begin();
        hash.Append(passphrase, 0, passphrase.Length);
        hash.Finish(key, 0, key.Length);
        return key;
    }
}
