using System.Runtime.CompilerServices;
using Internal.Runtime;

namespace System;

public sealed unsafe class String
{
    // ILCompiler lays out literals by these two.
    private int _stringLength;
    private char _firstChar;

    [MethodImpl(MethodImplOptions.InternalCall)]
    public extern String(char[] characters);

    public int Length
    {
        [Intrinsic]
        get => _stringLength;
    }

    [IndexerName("Chars")]
    public char this[int index]
    {
        [Intrinsic]
        get => At(index);
    }

    public static bool operator !=(string? a, string? b) => !(a == b);

    public static bool operator ==(string? a, string? b)
    {
        if (a is null || b is null || a.Length != b.Length)
        {
            return (object?)a == b as object;
        }

        int same = 0;
        while (same < a.Length && a[same] == b[same])
        {
            same++;
        }

        return same == a.Length;
    }

    public static string Concat(string? a, string? b) => Join(a, b, null, null);

    public static string Concat(string? a, string? b, string? c) => Join(a, b, c, null);

    public static string Concat(string? a, string? b, string? c, string? d) => Join(a, b, c, d);

    public static string Concat(params string?[] parts)
    {
        int length = 0, end = 0;
        foreach (string? part in parts)
        {
            length += LengthOf(part);
        }

        string all = Blank(length);
        foreach (string? part in parts)
        {
            end = all.Put(end, part);
        }

        return all;
    }

    public string Substring(int start, int length)
    {
        string part = Blank(length);
        for (int i = 0; i < length; i++)
        {
            part.At(i) = this[start + i];
        }

        return part;
    }

    public string[] Split(char separator, StringSplitOptions options = StringSplitOptions.None)
    {
        int count = 1;
        for (int i = 0; i < Length; i++)
        {
            count += this[i] == separator ? 1 : 0;
        }

        var parts = new string[count];
        for (int i = 0, start = 0, next = 0; i <= Length; i++)
        {
            if (i == Length || this[i] == separator)
            {
                parts[next++] = Substring(start, i - start);
                start = i + 1;
            }
        }

        return parts;
    }

    public override string ToString() => this;

    public override bool Equals(object? other) => other is string text && this == text;

    public override int GetHashCode() => Length;

    /// <summary>ILCompiler turns the constructor into a call of this.</summary>
    private static string Ctor(char[] characters)
    {
        string text = Blank(characters.Length);
        for (int i = 0; i < characters.Length; i++)
        {
            text.At(i) = characters[i];
        }

        return text;
    }

    private static string Blank(int length) => Native.NewString("".m_pEEType, length);

    private static int LengthOf(string? text) => text is null ? 0 : text.Length;

    private static string Join(string? a, string? b, string? c, string? d)
    {
        string all = Blank(LengthOf(a) + LengthOf(b) + LengthOf(c) + LengthOf(d));
        all.Put(all.Put(all.Put(all.Put(0, a), b), c), d);
        return all;
    }

    /// <summary>Returns where the part ends.</summary>
    private int Put(int start, string? part)
    {
        for (int i = 0; i < LengthOf(part); i++)
        {
            At(start++) = part![i];
        }

        return start;
    }

    private ref char At(int index)
    {
        if ((uint)index >= (uint)_stringLength)
        {
            Native.Fail(Failure.BadIndex);
        }

        fixed (char* first = &_firstChar)
        {
            return ref first[index];
        }
    }
}

public enum StringSplitOptions
{
    None,
}
