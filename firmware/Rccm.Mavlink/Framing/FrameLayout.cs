namespace Rccm.Mavlink;

/// <summary>
/// Where things are in a frame.
/// <code>
/// 1:  FE  length                            sequence  system  component  id     payload  checksum
/// 2:  FD  length  incompatible  compatible  sequence  system  component  id[3]  payload  checksum  [signature]
/// </code>
/// </summary>
internal static class FrameLayout
{
    public const byte StartV1 = 0xFE;
    public const byte StartV2 = 0xFD;
    public const int HeaderLengthV1 = 6;
    public const int HeaderLengthV2 = 10;
    public const int ChecksumLength = 2;
    public const int SignatureLength = 13;
    public const int MaxPayloadLength = 255;
    public const int MaxLength = HeaderLengthV2 + MaxPayloadLength + ChecksumLength + SignatureLength;

    public const int FlagsOffset = 2;

    /// <summary>The only incompatibility flag that is defined. A frame with any other must be dropped.</summary>
    public const byte SignedFlag = 0x01;

    /// <summary>The length of the header that this byte begins, or 0 if it begins none.</summary>
    public static int HeaderLength(byte first) => first == StartV2 ? HeaderLengthV2 : first == StartV1 ? HeaderLengthV1 : 0;

    public static bool IsSigned(byte[] bytes, int start) =>
        bytes[start] == StartV2 && (bytes[start + FlagsOffset] & SignedFlag) != 0;

    public static int MessageId(byte[] bytes, int start) =>
        bytes[start] == StartV2 ? bytes[start + 7] | (bytes[start + 8] << 8) | (bytes[start + 9] << 16) : bytes[start + 5];

    public static int PayloadEnd(byte[] bytes, int start) => start + HeaderLength(bytes[start]) + bytes[start + 1];

    /// <summary>The length of a whole frame, from its first three bytes.</summary>
    public static int Length(byte[] bytes, int start) =>
        PayloadEnd(bytes, start) - start + ChecksumLength + (IsSigned(bytes, start) ? SignatureLength : 0);
}
