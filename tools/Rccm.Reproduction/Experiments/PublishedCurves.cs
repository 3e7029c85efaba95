using Rccm.Formats.Text;
using Rccm.Reports.Charts;

namespace Rccm.Reproduction.Experiments;

/// <summary>
/// The authors' tubes against λ: a table with the column lambda, and columns such as rccm_p_position and ccm_state.
/// </summary>
internal sealed class PublishedCurves
{
    private readonly double[] rates;
    private readonly Dictionary<(Method, string), double[]> gains;

    /// <exception cref="Formats.InputException">A column or a number is missing.</exception>
    public PublishedCurves(string path)
    {
        CsvTable table = CsvTable.Load(path, "lambda");
        double[] Column(string name) => table.Column(name) is var column ? [.. table.Rows.Select(row => row.Number(column))] : [];
        rates = Column("lambda");
        gains = Method.All.SelectMany(method => new[] { (Method: method, Tube: "position"), (Method: method, Tube: "state") })
            .ToDictionary(key => key, key => Column($"{key.Method.Name.Replace('-', '_')}_{key.Tube}"));
    }

    public Line Line(Method method, string tube) => new("", rates, gains[(method, tube)], Stroke.Points, method.Colour);

    /// <summary>NaN if the table has no row for this λ.</summary>
    public double Gain(Method method, double lambda, string tube) =>
        Array.IndexOf(rates, lambda) is >= 0 and var row ? gains[(method, tube)][row] : double.NaN;
}
