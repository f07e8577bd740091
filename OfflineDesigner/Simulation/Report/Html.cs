using System.Net;
using System.Text;
using System.Xml.Linq;
using OxyPlot;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <param name="Id">Unique on its page.</param>
internal sealed record Figure(string Id, string Title, string Caption, Chart Chart);

/// <summary>Builds a page. Only <see cref="Markup"/> takes HTML: all other text is escaped.</summary>
internal sealed class Html
{
    private readonly StringBuilder _page = new();

    /// <summary>Begins a page that has no script, and needs no other file and no network.</summary>
    public static Html Page(string title) => new Html()
        .Markup("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n")
        .Markup("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
        .Markup("<meta http-equiv=\"Content-Security-Policy\" ")
        .Markup("content=\"default-src 'none'; style-src 'unsafe-inline'\">\n")
        .Element("title", title)
        .Markup($"<style>\n{StyleSheet()}</style>\n</head>\n<body>\n");

    /// <summary>Ends what <see cref="Page"/> began, and gives the whole of it.</summary>
    public string EndPage() => Markup("</body>\n</html>\n").ToString();

    public Html Markup(string html)
    {
        _page.Append(html);
        return this;
    }

    public Html Text(string text) => Markup(WebUtility.HtmlEncode(Format.OneLine(text)));

    /// <param name="attributes">Markup, with a space in front.</param>
    public Html Element(string tag, string text, string attributes = "") =>
        Markup($"<{tag}{attributes}>").Text(text).Markup($"</{tag}>\n");

    /// <summary>A paragraph that explains what stands beside it.</summary>
    public Html Note(string text) => Element("p", text, " class=\"faint\"");

    /// <summary>Plots with their captions and legends, side by side where the screen has room.</summary>
    public Html Figures(IEnumerable<Figure> figures)
    {
        Markup("<div class=\"columns\">\n");
        foreach ((string id, string title, string caption, Chart chart) in figures)
        {
            Markup("<figure>\n<figcaption>").Element("h3", title).Element("p", caption).Markup("</figcaption>\n")
                .Markup(chart.ToSvg(id, title).ToString(SaveOptions.DisableFormatting))
                .Markup("\n<div class=\"legend\">");
            chart.Marks.ForEach(pen => Markup("<span>" + MarkSample(pen)).Text(pen.Label).Markup("</span>"));
            chart.Lines.ForEach(pen => Markup("<span>" + LineSample(pen)).Text(pen.Label).Markup("</span>"));
            Markup("</div>\n</figure>\n");
        }

        return Markup("</div>\n");
    }

    /// <summary>A table whose first column names the rows. On a narrow screen it scrolls by itself.</summary>
    public Html Table(IEnumerable<string> headings, IEnumerable<IReadOnlyList<string>> rows)
    {
        Markup("<div class=\"scrolls\" tabindex=\"0\"><table>\n<tr>");
        foreach (string heading in headings)
        {
            Element("th", heading, " scope=\"col\"");
        }

        foreach (IReadOnlyList<string> row in rows)
        {
            Markup("</tr>\n<tr>").Element("th", row[0], " scope=\"row\"");
            foreach (string cell in row.Skip(1))
            {
                Element("td", cell);
            }
        }

        return Markup("</tr>\n</table></div>\n");
    }

    public override string ToString() => _page.ToString();

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string LineSample(Pen pen)
    {
        string dashes = string.Join(',', (pen.Dashes ?? [0]).Select(length => Format.Number(length)));
        return $"<svg width=\"24\" height=\"12\"><path d=\"M0 6h24\" stroke=\"{pen.Color}\" "
            + $"stroke-width=\"{Format.Number(pen.Width + 0.4)}\" stroke-dasharray=\"{dashes}\"/></svg>";
    }

    private static string MarkSample(Pen pen)
    {
        string path = pen.Marker switch
        {
            MarkerType.Circle => "M1.5 6a4.5 4.5 0 0 0 9 0a4.5 4.5 0 0 0-9 0",
            MarkerType.Square => "M1.5 1.5h9v9h-9z",
            MarkerType.Triangle => "M6 2l4.5 8.5h-9z",
            MarkerType.Diamond => "M6 1l5 5l-5 5l-5-5z",
            _ => "M1.5 1.5l9 9m0-9l-9 9",
        };
        string fill = pen.Marker == MarkerType.Circle ? pen.Color : "none";
        return $"<svg width=\"12\" height=\"12\"><path d=\"{path}\" fill=\"{fill}\" stroke=\"{pen.Color}\" "
            + "stroke-width=\"1.8\"/></svg>";
    }
}
