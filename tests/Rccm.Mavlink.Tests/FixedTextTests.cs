namespace Rccm.Mavlink.Tests;

public class FixedTextTests
{
    [Theory]
    [InlineData(0, 0, "0")]
    [InlineData(-0.004, 2, "0.00")]
    [InlineData(0.05, 3, "0.050")]
    [InlineData(-12.96, 1, "-13.0")]
    [InlineData(921600, 0, "921600")]
    [InlineData(double.NaN, 1, "?")]
    [InlineData(-1e300, 1, "?")]
    public void Numbers_are_rounded_to_their_decimals(double value, int decimals, string expected)
    {
        FixedText text = default;
        text.Append(value, decimals);
        Assert.Equal(expected, text.ToString());
    }

    [Fact]
    public void A_name_that_fills_its_field_has_no_terminator()
    {
        var sent = new ParamValue { ParamId = FixedText.Of("ATC_RATE_FF_ENAB"), ParamType = MavParamType.Int8 };
        FixedText name = ParamValue.Read(Frames.Load(Frames.Encode(sent))).ParamId;
        Assert.True(name.Is("ATC_RATE_FF_ENAB"));
        Assert.False(name.Is("ATC_RATE_FF_ENA"));
    }

    [Fact]
    public void Long_text_is_cut_and_control_characters_are_masked()
    {
        string letters = string.Concat(Enumerable.Range(0, 60).Select(i => (char)('A' + i)));
        Assert.Equal(letters[..50], FixedText.Of(letters).ToString());
        Assert.Equal("?[2J?", FixedText.Of("\e[2Jé").ToString());
    }
}
