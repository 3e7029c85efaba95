using Rccm.Formats.Text;

namespace Rccm.Formats.Tests.Text;

public sealed class CsvTableTests
{
    private const string Sample = "t,p_x,p_y\n0,1.5,-2e-3\n0.25,1.234,7\n";

    [Fact]
    public void A_table_reads_the_same_however_a_spreadsheet_saved_it() =>
        Assert.All(SavedAs.Tables(Sample), text => Assert.Equal([0, 1.5, -2e-3, 0.25, 1.234, 7], Values(text)));

    [Fact]
    public void Columns_are_found_by_name_in_any_order() => Assert.Equal([1, 2, 3], Values("p_y,note,t,p_x\n3,\"a, b\",1,2\n"));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("1,2,3\n", "no header")]
    [InlineData("t,p_x\n1,2\n", "line 1: the column 'p_y' is missing")]
    [InlineData("t,p_x,P_X\n1,2,3\n", "line 1: two columns are named 'p_x'")]
    [InlineData("t,p_x,p_y\n\n1,2\n", "line 3: the column 'p_y' needs a finite number, but is empty")]
    [InlineData("t,p_x,p_y\n1,NaN,3\n", "line 2: the column 'p_x' needs a finite number, but holds 'NaN'")]
    [InlineData("t,p_x,p_y\n#DIV/0!,2,3\n", "line 2: the column 't' needs a finite number")]
    [InlineData("t,p_x,p_y\n1,1e999,3\n", "finite number")]
    [InlineData("t,p_x,p_y\n0,5,1,5,2,5\n", "line 2: the row has 6 cells")]
    [InlineData("t;p_x;p_y\n0,5;1.234;2\n", "line 2: '0,5' has a comma, but '1.234' on line 2 has a point")]
    [InlineData("t,p_x,p_y\n0,\"1,234\",2\n", "line 2: the comma in '1,234' could mark decimals or thousands")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_line(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Values(text)).Message);

    [Fact]
    public void Damage_gives_finite_numbers_or_a_message() => SavedAs.Damaged(Sample).ForAll(3000, text =>
    {
        Exception? failure = Record.Exception(() => Assert.All(Values(text), value => Assert.True(double.IsFinite(value))));
        Assert.True(failure is null or InputException, $"{failure}");
    });

    private static double[] Values(string text)
    {
        var table = CsvTable.Parse(text, "a.csv", "t");
        int[] columns = [table.Column("t"), table.Column("p_x"), table.Column("p_y")];
        return [.. table.Rows.SelectMany(row => columns.Select(row.Number))];
    }
}
