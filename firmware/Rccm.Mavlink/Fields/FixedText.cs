namespace Rccm.Mavlink;

/// <summary>
/// The ASCII text of a message field, held by value so that it can be read, compared and composed without allocating.
/// What does not fit is cut off.
/// </summary>
internal struct FixedText
{
    /// <summary>The longest text field in use, that of STATUSTEXT.</summary>
    public const int Capacity = 50;

    /// <summary>Up to this size a scaled number is still whole in a double, and fits a long.</summary>
    private const double LargestScaled = 1e15;

    // Eight characters a word, the first in the lowest byte.
    private ulong word0, word1, word2, word3, word4, word5, word6;
    private int length;

    public readonly int Length => length;

    public readonly char this[int index] => (char)(byte)(Word(index >> 3) >> ((index & 7) * 8));

    public static FixedText Of(string text)
    {
        FixedText result = default;
        result.Append(text);
        return result;
    }

    /// <summary>Reads a field, which ends at a zero byte or at its full size.</summary>
    public static FixedText Read(byte[] payload, int offset, int size)
    {
        FixedText result = default;
        for (int i = 0; i < size && payload[offset + i] != 0; i++)
        {
            result.Append((char)payload[offset + i]);
        }

        return result;
    }

    public readonly void Write(byte[] payload, int offset, int size)
    {
        for (int i = 0; i < size; i++)
        {
            payload[offset + i] = (byte)this[i];
        }
    }

    public readonly bool Is(string text)
    {
        if (text.Length != length)
        {
            return false;
        }

        for (int i = 0; i < length; i++)
        {
            if (text[i] != this[i])
            {
                return false;
            }
        }

        return true;
    }

    public void Append(string text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            Append(text[i]);
        }
    }

    /// <summary>Appends a character, or '?' if it is not printable ASCII: text from a link ends up on terminals.</summary>
    public void Append(char character)
    {
        if (length == Capacity)
        {
            return;
        }

        ulong bits = (ulong)(character >= ' ' && character <= '~' ? character : '?') << ((length & 7) * 8);
        switch (length++ >> 3)
        {
            case 0: word0 |= bits; break;
            case 1: word1 |= bits; break;
            case 2: word2 |= bits; break;
            case 3: word3 |= bits; break;
            case 4: word4 |= bits; break;
            case 5: word5 |= bits; break;
            default: word6 |= bits; break;
        }
    }

    public void Append(long value) => AppendScaled(value, 0);

    /// <summary>Appends a number rounded to some decimal places, or '?' if it is huge or not finite.</summary>
    public void Append(double value, int decimals)
    {
        for (int i = 0; i < decimals; i++)
        {
            value *= 10;
        }

        if (double.IsNaN(value) || double.IsInfinity(value) || value > LargestScaled || value < -LargestScaled)
        {
            Append('?');
            return;
        }

        AppendScaled((long)(value < 0 ? value - 0.5 : value + 0.5), decimals);
    }

    public override readonly string ToString()
    {
        char[] characters = new char[length];
        for (int i = 0; i < length; i++)
        {
            characters[i] = this[i];
        }

        return new string(characters);
    }

    private void AppendScaled(long scaled, int decimals)
    {
        if (scaled < 0)
        {
            Append('-');
        }

        AppendDigits(scaled < 0 ? (ulong)-scaled : (ulong)scaled, decimals);
    }

    private void AppendDigits(ulong digits, int decimals)
    {
        if (digits >= 10 || decimals > 0)
        {
            AppendDigits(digits / 10, decimals - 1);
        }

        if (decimals == 1)
        {
            Append('.');
        }

        Append((char)('0' + (int)(digits % 10)));
    }

    private readonly ulong Word(int index)
    {
        switch (index)
        {
            case 0: return word0;
            case 1: return word1;
            case 2: return word2;
            case 3: return word3;
            case 4: return word4;
            case 5: return word5;
            default: return word6;
        }
    }
}
