namespace Rccm.Formats.Text;

/// <summary>One row of a <see cref="CsvTable"/>.</summary>
internal sealed class CsvRow(CsvTable table, int line, string[] cells)
{
    public int Line => line;

    /// <summary>The text of a cell, which is empty past the end of the row.</summary>
    public string Text(int column) => column < cells.Length ? cells[column] : "";

    /// <summary>The finite number in a cell.</summary>
    public double Number(int column) => NumberText.TryParse(Text(column), out double value)
        ? value
        : throw Error($"the column '{table.Columns[column]}' needs a finite number, but " +
            (Text(column).Length == 0 ? "is empty." : $"holds {NumberText.Quote(Text(column))}."));

    public InputException Error(string cause) => new(table.Source, line, cause);
}
