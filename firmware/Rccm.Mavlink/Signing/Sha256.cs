using System;

namespace Rccm.Mavlink;

/// <summary>
/// SHA-256 (FIPS 180-4) without allocation: nanoFramework's core library has no hash, and .NET's needs OpenSSL.
/// </summary>
internal sealed class Sha256
{
    private const int BlockSize = 64;
    private const int LengthFieldSize = 8;

    // The first 32 bits of the fractional parts of the square roots of the first 8 primes, and of the cube roots of the first 64.
    private static readonly uint[] InitialState =
    {
        0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19,
    };

    private static readonly uint[] RoundConstants =
    {
        0x428A2F98, 0x71374491, 0xB5C0FBCF, 0xE9B5DBA5, 0x3956C25B, 0x59F111F1, 0x923F82A4, 0xAB1C5ED5,
        0xD807AA98, 0x12835B01, 0x243185BE, 0x550C7DC3, 0x72BE5D74, 0x80DEB1FE, 0x9BDC06A7, 0xC19BF174,
        0xE49B69C1, 0xEFBE4786, 0x0FC19DC6, 0x240CA1CC, 0x2DE92C6F, 0x4A7484AA, 0x5CB0A9DC, 0x76F988DA,
        0x983E5152, 0xA831C66D, 0xB00327C8, 0xBF597FC7, 0xC6E00BF3, 0xD5A79147, 0x06CA6351, 0x14292967,
        0x27B70A85, 0x2E1B2138, 0x4D2C6DFC, 0x53380D13, 0x650A7354, 0x766A0ABB, 0x81C2C92E, 0x92722C85,
        0xA2BFE8A1, 0xA81A664B, 0xC24B8B70, 0xC76C51A3, 0xD192E819, 0xD6990624, 0xF40E3585, 0x106AA070,
        0x19A4C116, 0x1E376C08, 0x2748774C, 0x34B0BCB5, 0x391C0CB3, 0x4ED8AA4A, 0x5B9CCA4F, 0x682E6FF3,
        0x748F82EE, 0x78A5636F, 0x84C87814, 0x8CC70208, 0x90BEFFFA, 0xA4506CEB, 0xBEF9A3F7, 0xC67178F2,
    };

    private readonly uint[] state = new uint[8];
    private readonly uint[] schedule = new uint[64];
    private readonly byte[] block = new byte[BlockSize];
    private long blocks;
    private int filled;

    public void Begin()
    {
        Array.Copy(InitialState, state, state.Length);
        blocks = filled = 0;
    }

    public void Append(byte[] bytes, int offset, int count)
    {
        while (count > 0)
        {
            int taken = count < BlockSize - filled ? count : BlockSize - filled;
            Array.Copy(bytes, offset, block, filled, taken);
            offset += taken;
            count -= taken;
            filled += taken;
            if (filled == BlockSize)
            {
                Compress();
            }
        }
    }

    /// <summary>Ends the message, and writes the first <paramref name="count"/> of the digest's 32 bytes.</summary>
    public void Finish(byte[] digest, int offset, int count)
    {
        long bits = 8 * ((blocks * BlockSize) + filled);
        Array.Clear(block, filled, BlockSize - filled);
        block[filled] = 0x80;
        if (filled >= BlockSize - LengthFieldSize)
        {
            Compress();
            Array.Clear(block, 0, BlockSize);
        }

        for (int at = BlockSize - 1; bits != 0; bits >>= 8)
        {
            block[at--] = (byte)bits;
        }

        Compress();
        for (int i = 0; i < count; i++)
        {
            digest[offset + i] = (byte)(state[i >> 2] >> (24 - (8 * (i & 3))));
        }
    }

    private static uint Rotate(uint value, int bits) => (value >> bits) | (value << (32 - bits));

    private void FillSchedule()
    {
        uint[] w = schedule;
        byte[] bytes = block;
        for (int t = 0, at = 0; t < 16; t++, at += 4)
        {
            w[t] = (uint)((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]);
        }

        // w[t − 16], w[t − 2] and w[t − 1] are carried along, since each read of the array is checked.
        uint oldest = w[0], late = w[14], last = w[15];
        for (int t = 16; t < w.Length; t++)
        {
            uint early = w[t - 15];
            uint sigma0 = Rotate(early, 7) ^ Rotate(early, 18) ^ (early >> 3);
            uint sigma1 = Rotate(late, 17) ^ Rotate(late, 19) ^ (late >> 10);
            late = last;
            w[t] = last = sigma1 + w[t - 7] + sigma0 + oldest;
            oldest = early;
        }
    }

    private void Compress()
    {
        FillSchedule();
        blocks++;
        filled = 0;

        uint[] state = this.state, w = schedule, constants = RoundConstants;
        uint a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5], g = state[6], h = state[7];
        for (int t = 0; t < w.Length; t++)
        {
            uint t1 = h + (Rotate(e, 6) ^ Rotate(e, 11) ^ Rotate(e, 25)) + (g ^ (e & (f ^ g))) + constants[t] + w[t];
            uint t2 = (Rotate(a, 2) ^ Rotate(a, 13) ^ Rotate(a, 22)) + ((a & b) | (c & (a | b)));
            h = g;
            g = f;
            f = e;
            e = d + t1;
            d = c;
            c = b;
            b = a;
            a = t1 + t2;
        }

        state[0] += a;
        state[1] += b;
        state[2] += c;
        state[3] += d;
        state[4] += e;
        state[5] += f;
        state[6] += g;
        state[7] += h;
    }
}
