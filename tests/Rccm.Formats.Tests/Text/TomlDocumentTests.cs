using Rccm.Formats.Text;

namespace Rccm.Formats.Tests.Text;

public sealed class TomlDocumentTests
{
    private const string Sample = "speed = 2\n[envelope]\ntilt_deg = 45\n[[box]]\nmin = [1, 2.5]\n[[box]]\nmin = [3, 4]\n";

    [Theory]
    [InlineData(Sample)]
    [InlineData("SPEED = 2.0\nEnvelope.Tilt_Deg = 45\nbox = [{ min = [1, 2.5,] }, { min = [3, 4] },]\n")]
    public void Tables_read_the_same_in_any_notation_and_letter_case(string text) =>
        Assert.Equal([2, 45, 1, 2.5, 3, 4], Values(text));

    [Theory]
    [InlineData(
        "speed = 2\n[envelope]\ntilt_dge = 10\n", "line 3: 'envelope.tilt_dge' is not a known key. Did you mean 'tilt_deg'?")]
    [InlineData("speed = 2\n[envelope]\ntilt = 10\n", "Did you mean 'tilt_deg'?")]
    [InlineData("speed = 2\n[envelop]\ntilt_deg = 10\n", "line 2: 'envelop' is not a known key. Did you mean 'envelope'?")]
    [InlineData("speed = 2\n[[box]]\nmin = [1, 2]\ncolour = 1\n", "line 4: 'box.colour' is not a known key")]
    [InlineData("\nsped = 2\n", "the key 'speed' is missing. Is 'sped' on line 2 meant to be it?")]
    [InlineData("speed = 2\nSpeed = 3\n", "line 2: 'Speed' is given twice; the first is on line 1")]
    [InlineData("speed = nan\n", "line 1: 'speed' must be a finite number")]
    [InlineData("speed = -1\n", "must be above 0, but is -1")]
    [InlineData("speed = \"2\"\n", "but is the text '2'")]
    [InlineData("\nspeed = 2,5\n", "line 2: this is not valid TOML")]
    [InlineData("speed = 2\n[[box]]\nmin = [1,5, 2,5]\n", "Write decimals with a point")]
    public void A_mistake_is_refused_with_its_line(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Values(text)).Message);

    [Theory]
    [InlineData("speed = ", "[")]
    [InlineData("speed = ", "{a=")]
    [InlineData("speed", ".a")]
    public void Deep_nesting_is_refused_without_overflowing_the_stack(string start, string level) =>
        Assert.Throws<InputException>(() => Values(start + string.Concat(Enumerable.Repeat(level, 50_000)) + " = 1"));

    [Fact]
    public void Damage_gives_values_or_a_message() => SavedAs.Damaged(Sample).ForAll(3000, text =>
    {
        Exception? failure = Record.Exception(() => Values(text));
        Assert.True(failure is null or InputException, $"{failure}");
    });

    private static double[] Values(string text)
    {
        Section root = TomlDocument.Parse(text, "a.toml");
        double[] values =
        [
            root["speed"].Positive(),
            root.Table("envelope").Find("tilt_deg")?.Number(0, 90) ?? 30,
            .. root.Tables("box").SelectMany(box => box["min"].Numbers(2)),
        ];
        root.RejectUnknownKeys();
        return values;
    }
}
