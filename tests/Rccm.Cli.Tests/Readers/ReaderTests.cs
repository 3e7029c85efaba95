using System.Text;
using CsCheck;
using Rccm.Fuzz;

namespace Rccm.Cli.Tests.Readers;

public sealed class ReaderTests
{
    public static TheoryData<string> Names => [.. Reader.All.Keys];

    public static TheoryData<string> TextNames => [.. Reader.All.Keys.Where(name => Reader.All[name].IsText)];

    [Theory]
    [MemberData(nameof(TextNames))]
    public void A_text_file_is_read_in_every_encoding(string name)
    {
        Reader reader = Reader.All[name];
        Assert.All(SavedAs.Encodings(Encoding.UTF8.GetString(reader.Sample())), reader.Read);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Damage_is_read_or_refused_and_never_crashes(string name)
    {
        Reader reader = Reader.All[name];
        byte[] sample = reader.Sample();
        Assert.True(reader.Accepts(sample));

        // Latin-1 maps bytes to characters one to one, so binary samples are damaged in the same way as text.
        SavedAs.Damaged(Encoding.Latin1.GetString(sample)).Select(Encoding.Latin1.GetBytes)
            .ForAll(300, input => reader.Accepts(input));
    }
}
