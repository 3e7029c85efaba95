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
    private ulong _word0, _word1, _word2, _word3, _word4, _word5, _word6;
    private int _length;

    public readonly int Length => _length;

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
        if (text.Length != _length)
        {
            return false;
        }

        for (int i = 0; i < _length; i++)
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
        if (_length == Capacity)
        {
            return;
        }

        ulong bits = (ulong)(character >= ' ' && character <= '~' ? character : '?') << ((_length & 7) * 8);
        switch (_length++ >> 3)
        {
            case 0: _word0 |= bits; break;
            case 1: _word1 |= bits; break;
            case 2: _word2 |= bits; break;
            case 3: _word3 |= bits; break;
            case 4: _word4 |= bits; break;
            case 5: _word5 |= bits; break;
            default: _word6 |= bits; break;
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
        char[] characters = new char[_length];
        for (int i = 0; i < _length; i++)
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
            case 0: return _word0;
            case 1: return _word1;
            case 2: return _word2;
            case 3: return _word3;
            case 4: return _word4;
            case 5: return _word5;
            default: return _word6;
        }
    }
}
