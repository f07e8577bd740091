using System.Net;
using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>Builds a page. Only <see cref="Markup"/> takes HTML: all other text is escaped.</summary>
internal sealed class Html
{
    private readonly StringBuilder _page = new();

    public Html Markup(string html)
    {
        _page.Append(html);
        return this;
    }

    public Html Text(string text) => Markup(WebUtility.HtmlEncode(Format.OneLine(text)));

    /// <param name="attributes">Markup, with a space in front.</param>
    public Html Element(string tag, string text, string attributes = "") =>
        Markup($"<{tag}{attributes}>").Text(text).Markup($"</{tag}>\n");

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
}
