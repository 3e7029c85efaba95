namespace Rccm.Mavlink;

/// <summary>A frame's checksum: CRC-16/MCRF4XX of all after the start byte, then of the message's CRC_EXTRA.</summary>
internal static class Checksum
{
    private const int ReflectedPolynomial = 0x8408;

    private static readonly ushort[] Table = BuildTable();

    /// <summary>The checksum of the frame at <paramref name="start"/>, whose payload ends at <paramref name="end"/>.</summary>
    public static ushort Of(byte[] bytes, int start, int end, byte crcExtra) => Finish(Run(bytes, start, end), crcExtra);

    /// <summary>
    /// Whether some CRC_EXTRA gives the checksum that follows the payload. One checksum in 256 has one, so this is
    /// an 8-bit check of a message whose definition is not known.
    /// </summary>
    public static bool FitsSomeMessage(byte[] bytes, int start, int end)
    {
        int crc = Run(bytes, start, end);
        ushort stated = LittleEndian.ReadUInt16(bytes, end);
        for (int crcExtra = 0; crcExtra <= byte.MaxValue; crcExtra++)
        {
            if (Finish(crc, (byte)crcExtra) == stated)
            {
                return true;
            }
        }

        return false;
    }

    private static int Run(byte[] bytes, int start, int end)
    {
        ushort[] table = Table;
        int crc = 0xFFFF;
        for (int i = start + 1; i < end; i++)
        {
            crc = (crc >> 8) ^ table[(crc ^ bytes[i]) & 0xFF];
        }

        return crc;
    }

    private static ushort Finish(int crc, byte crcExtra) => (ushort)((crc >> 8) ^ Table[(crc ^ crcExtra) & 0xFF]);

    private static ushort[] BuildTable()
    {
        ushort[] table = new ushort[256];
        for (int value = 0; value < table.Length; value++)
        {
            int crc = value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * ReflectedPolynomial);
            }

            table[value] = (ushort)crc;
        }

        return table;
    }
}
