using System.Text;
using Rccm.Formats.Text;

namespace Rccm.Formats.Tests.Text;

public sealed class TextFileTests
{
    [Fact]
    public void Every_encoding_and_line_end_gives_the_same_text()
    {
        const string Text = "tilt = 45 # °\nname = \"Zürich\"\n";
        Assert.All(SavedAs.Encodings(Text), bytes => Assert.Equal(Text, TextFile.Decode(bytes, "a.toml")));
        Assert.Equal(Text, TextFile.Decode(Encoding.Latin1.GetBytes(Text), "a.toml"));
    }

    [Fact]
    public void A_workbook_is_named_as_one() =>
        Assert.Contains(
            "this is a workbook", Assert.Throws<InputException>(() => TextFile.Decode("PK\u0003\u0004\0\0"u8, "a.xlsx")).Message);

    [Fact]
    public void A_missing_file_a_folder_and_a_huge_file_each_get_their_cause()
    {
        using var scratch = new Scratch();
        static string Refusal(string path) => Assert.Throws<InputException>(() => TextFile.Read(path, 1 << 20)).Message;

        Assert.Contains("no such file", Refusal(scratch.PathOf("none.csv")));
        Assert.Contains("folder", Refusal(scratch.Folder));
        Assert.Contains("limit of 1 MB", Refusal(scratch.Write("big.csv", new string('x', (1 << 20) + 1))));
    }

    [Fact]
    public void A_write_that_fails_half_way_leaves_the_old_file_and_nothing_else()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("plan.csv", "old");

        Assert.Throws<OperationCanceledException>(() => AtomicFile.WriteText(path, writer =>
        {
            writer.Write(new string('x', 1 << 20));
            throw new OperationCanceledException();
        }));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void A_write_through_a_link_changes_the_file_and_keeps_the_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        using var scratch = new Scratch();
        string target = scratch.Write("plan.csv", "old");
        File.CreateSymbolicLink(scratch.PathOf("link.csv"), target);

        AtomicFile.WriteAllText(scratch.PathOf("link.csv"), "new");

        Assert.Equal("new", File.ReadAllText(target));
        Assert.NotNull(new FileInfo(scratch.PathOf("link.csv")).LinkTarget);
    }
}
