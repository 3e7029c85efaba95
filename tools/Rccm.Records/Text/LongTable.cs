using System.Text;
using Rccm.Formats.Text;

namespace Rccm.Records.Text;

/// <summary>A <see cref="CsvTable"/> of any length. It is read a few lines at a time, and each row is seen once.</summary>
internal sealed class LongTable
{
    /// <summary>In bytes. Its text stays small enough for the collector to free it at once.</summary>
    private const int BlockLength = 1 << 15;

    private readonly Stream stream;
    private readonly string source;
    private readonly Func<string, CsvTable, bool> isWhole;
    private readonly byte[] block = new byte[BlockLength];
    private readonly char[] letters = new char[BlockLength + 4];
    private Decoder? decoder;
    private string unfinished = "";
    private int linesRead;
    private bool padded;

    /// <param name="stream">The file, which stays the caller's.</param>
    /// <param name="source">Its name, for messages.</param>
    /// <param name="landmark">A column by which the header is found.</param>
    /// <param name="isWhole">Whether to keep a last row that has no line end. By default it is kept.</param>
    public LongTable(Stream stream, string source, string landmark, Func<string, CsvTable, bool>? isWhole = null)
    {
        (this.stream, this.source, this.isWhole) = (stream, source, isWhole ?? ((_, _) => true));
        Head = CsvTable.Parse(NextLines() ?? "", source, landmark);
    }

    /// <summary>The header, with what stands above it and the first rows.</summary>
    public CsvTable Head { get; }

    public IEnumerable<CsvRow> Rows()
    {
        for (CsvTable? part = Head; part is not null; part = NextPart())
        {
            foreach (CsvRow row in part.Rows)
            {
                yield return row;
            }
        }
    }

    private CsvTable? NextPart() => linesRead + 1 is var first && NextLines() is { } text ? Head.GoingOnWith(text, first) : null;

    /// <summary>Some whole lines, or null at the end of the file.</summary>
    private string? NextLines()
    {
        while (NextText() is { } more)
        {
            // A last "\r" may be the first half of a line end.
            string text = unfinished + more;
            int end = text.Contains('\n') ? text.LastIndexOf('\n') : text.AsSpan().TrimEnd('\r').LastIndexOf('\r');
            unfinished = text[(end + 1)..];
            if (unfinished.Length > CsvTable.LongestLine)
            {
                throw CsvTable.LineTooLong(source, linesRead + 1);
            }

            if (end >= 0)
            {
                string lines = TextFile.WithPlainLineEnds(text[..(end + 1)]);
                linesRead += lines.AsSpan().Count('\n');
                return lines;
            }
        }

        (string last, unfinished) = (unfinished.TrimEnd('\u001A'), "");
        return last.Length > 0 && (linesRead == 0 || isWhole(last, Head)) ? TextFile.WithPlainLineEnds(last) : null;
    }

    private string? NextText()
    {
        ReadOnlySpan<byte> bytes = block.AsSpan(0, stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false));
        if (bytes.IsEmpty)
        {
            return null;
        }

        // The block may end within a letter, which must not be taken for another encoding.
        bool first = decoder is null;
        decoder ??= TextFile.EncodingOf(bytes[..(bytes.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)]).GetDecoder();
        ReadOnlySpan<char> all = letters.AsSpan(0, decoder.GetChars(bytes, letters, flush: false));

        // After a power cut a file can end in zeros, where its last blocks were never written.
        ReadOnlySpan<char> text = all.TrimEnd('\0');
        if (text.Contains('\0') || (padded && !text.IsEmpty))
        {
            throw TextFile.NotText(first ? bytes : [], source);
        }

        padded |= text.Length < all.Length;
        return (first ? text.TrimStart('\uFEFF') : text).ToString();
    }
}
