using System.Security.Cryptography;
using System.Text;
using Rccm.Formats.Text;
using Rccm.Reports.Charts;

namespace Rccm.Reports.Html;

/// <summary>How a page's opening verdict is coloured.</summary>
internal enum Tone
{
    Good,
    Doubtful,
    Bad,
}

/// <summary>
/// One HTML file that needs nothing else: its style, script and pictures are inside it, and it may fetch nothing.
/// </summary>
internal sealed class Page(string title)
{
    private readonly List<Markup> blocks = [];
    private string script = "";

    /// <summary>For a page that is served, and may ask its own server for more.</summary>
    public bool FetchesItsState { get; init; }

    public Page Verdict(Tone tone, string headline, params IEnumerable<string> reasons) => Add($"""
        <section id="verdict" class="{tone.ToString().ToLowerInvariant()}">
        <h1>{headline}</h1>{Markup.Join(reasons.Select(reason => Markup.Of($"<p>{reason}</p>")))}
        </section>
        """);

    /// <summary>A row of headline figures.</summary>
    public Page Figures(params IEnumerable<(string Label, string Value)> figures) =>
        Add($"""<dl class="figures">{Markup.Join(figures.Select(Headline))}</dl>""");

    public Page Heading(string text) => Add($"<h2>{text}</h2>");

    public Page Paragraph(string text) => Add($"<p>{text}</p>");

    /// <summary>A table whose first row is its heading.</summary>
    public Page Table(params IEnumerable<string[]> rows) =>
        Add($"""<div class="scroll"><table>{Markup.Join(rows.Select(Row))}</table></div>""");

    /// <summary>Charts side by side, as many to a row as the window holds. One with nothing to draw is left out.</summary>
    public Page Charts(params IEnumerable<Chart> charts) => Add($"""
        <div class="charts">{Markup.Join(charts.Where(chart => !chart.IsEmpty).Select(Figure))}</div>
        """);

    public Page Add(Markup block)
    {
        blocks.Add(Markup.Of($"{block}\n"));
        return this;
    }

    public Page Script(params IEnumerable<string> assetNames)
    {
        script = string.Concat(assetNames.Select(Asset));
        return this;
    }

    public void Save(string path) => AtomicFile.WriteAllText(path, ToString());

    public override string ToString()
    {
        // The browser runs our one script and no other, whatever might find its way into the page.
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        Markup connect = Markup.Trusted(FetchesItsState ? "; connect-src 'self'" : "");
        return Markup.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{hash}'{connect}">
            <link rel="icon" href="data:,">
            <title>{title} · rccm</title>
            <style>{Markup.Trusted(Asset("report.css"))}</style>
            </head>
            <body>
            <header><b>rccm</b> {title}</header>
            <main>
            {Markup.Join(blocks)}</main>
            <script>{Markup.Trusted(script)}</script>
            </body>
            </html>

            """).ToString();
    }

    private static Markup Headline((string Label, string Value) figure) =>
        $"<div><dt>{figure.Label}</dt><dd>{figure.Value}</dd></div>";

    private static Markup Row(string[] cells, int index)
    {
        string tag = index == 0 ? "th" : "td";
        return $"<tr>{Markup.Join(cells.Select(cell => Markup.Of($"<{tag}>{cell}</{tag}>")))}</tr>\n";
    }

    private static Markup Figure(Chart chart) =>
        $"<figure><figcaption>{chart.Title}</figcaption>{Markup.Trusted(ChartPainter.Inline(chart))}</figure>\n";

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
