using System.Text;

namespace Rccm.Formats.Text;

/// <summary>The one place where a user's file becomes text, whatever editor or spreadsheet saved it.</summary>
internal static class TextFile
{
    /// <summary>A sampled trajectory of an hour at 100 Hz, the largest real input, is about 80 MB.</summary>
    public const long DefaultSizeLimit = 256L << 20;

    /// <summary>Designs, vehicles and scenes are typed or scripted; 10,000 obstacles take under 1 MB.</summary>
    public const long SettingsSizeLimit = 4L << 20;

    /// <summary>Reads a file as text with "\n" line ends.</summary>
    public static string Read(string path, long sizeLimit = DefaultSizeLimit) => Decode(ReadBytes(path, sizeLimit), path);

    /// <summary>Reads a whole file, or a pipe, and refuses as soon as it passes the limit.</summary>
    public static byte[] ReadBytes(string path, long sizeLimit = DefaultSizeLimit)
    {
        using FileStream file = Open(path);
        long size = file.CanSeek ? file.Length : 0;
        using var content = new MemoryStream(size <= sizeLimit ? (int)size : 0);
        byte[] block = new byte[1 << 16];
        for (int count; size <= sizeLimit && (count = file.Read(block)) > 0; size = Math.Max(size, content.Length))
        {
            content.Write(block, 0, count);
        }

        return size <= sizeLimit
            ? content.Length == content.Capacity ? content.GetBuffer() : content.ToArray()
            : throw new InputException(path, $"the file is larger than the limit of {sizeLimit >> 20} MB for its kind.");
    }

    /// <summary>Opens a file for reading, with a plain message if that fails.</summary>
    public static FileStream Open(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException("A file name is empty.");
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                _ when Directory.Exists(path) => "this is a folder, where a file is needed.",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                UnauthorizedAccessException => "permission to read it is denied.",
                _ => error.Message,
            };
            throw new InputException(path, cause, error);
        }
    }

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and makes every line end "\n".</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string source)
    {
        // 0x1A is the end-of-file mark that DOS tools append.
        string text = EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0') ? throw NotText(bytes, source) : WithPlainLineEnds(text);
    }

    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,

        // Keys and numbers are ASCII in every code page, so a wrong guess here can only alter a comment or a label.
        _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
    };

    public static string WithPlainLineEnds(string text) => text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');

    public static InputException NotText(ReadOnlySpan<byte> bytes, string source) => ForeignFile.Refusal(bytes, source)
        ?? new InputException(source, "this is not a text file. Export it as text from the program that wrote it.");
}
