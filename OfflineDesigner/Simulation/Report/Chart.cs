using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>How one line or set of points is drawn. No two differ by their colour alone.</summary>
internal sealed record Pen(string Label, string Color, MarkerType Marker, double Width = 1.4, double[]? Dashes = null);

/// <summary>One plot in the report's style, drawn by OxyPlot as SVG that scales with its page.</summary>
internal sealed partial class Chart
{
    public const string Grey = "#8a919c";

    // OxyPlot reads _{ and ^{ in a title as markup, so users' names take the place of these after it has drawn.
    private const string XPlaceholder = "[x]";
    private const string YPlaceholder = "[y]";

    /// <summary>About one for each pixel of a plot's width.</summary>
    private const int MaxTracePoints = 480;

    private readonly PlotModel _model = new()
    {
        DefaultFont = "system-ui, Helvetica, Arial, sans-serif",
        DefaultFontSize = 13,
        TextColor = OxyColor.Parse("#30363d"),
        PlotAreaBorderColor = OxyColor.Parse(Grey),
        PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
        Padding = new OxyThickness(4),
        PlotMargins = new OxyThickness(72, 8, 16, 44),
        Culture = CultureInfo.InvariantCulture,
    };

    private readonly string _xTitle;
    private readonly string _yTitle;

    public Chart(string xTitle, string yTitle, Axis? x = null, Axis? y = null)
    {
        (_xTitle, _yTitle) = (xTitle, yTitle);
        _model.Axes.Add(Styled(x ?? new LinearAxis { MaximumPadding = 0, MinimumPadding = 0 }, AxisPosition.Bottom));
        y ??= new LinearAxis { MaximumPadding = 0.04, MinimumPadding = 0.04 };
        _model.Axes.Add(Styled(y, AxisPosition.Left));
    }

    public double Width { get; init; } = 440;

    public double Height { get; init; } = 290;

    /// <summary>The pens of the lines, for a legend outside the plot.</summary>
    public List<Pen> Lines { get; } = [];

    public List<Pen> Marks { get; } = [];

    /// <summary>A line with no label stays out of the legend.</summary>
    /// <param name="isOnTop">Whether it lies over the earlier lines, and not under them.</param>
    public void AddLine(Pen pen, IEnumerable<DataPoint> points, bool isOnTop = false)
    {
        bool isNew = pen.Label.Length > 0 && !Lines.Contains(pen);
        var series = new LineSeries
        {
            Title = isNew ? pen.Label : null,
            Color = OxyColor.Parse(pen.Color),
            StrokeThickness = pen.Width,
            Dashes = pen.Dashes,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.5,
        };
        series.Points.AddRange(points.Where(IsFinite));
        _model.Series.Insert(isOnTop ? _model.Series.Count : 0, series);
        if (isNew)
        {
            Lines.Add(pen);
        }
    }

    /// <summary>A line against time, of any length. A long one is thinned, and keeps its highs and lows.</summary>
    public void AddTrace(Pen pen, IReadOnlyList<DataPoint> points) => AddLine(
        pen,
        points.Count <= MaxTracePoints ? points : points.Chunk((2 * points.Count / MaxTracePoints) + 1)
            .SelectMany(part => new[] { part.MinBy(at => at.Y), part.MaxBy(at => at.Y) }.OrderBy(at => at.X))
            .Prepend(points[0])
            .Append(points[^1]));

    public void AddMarks(Pen pen, IEnumerable<DataPoint> points)
    {
        var series = new ScatterSeries
        {
            MarkerType = pen.Marker,
            MarkerSize = pen.Marker == MarkerType.Circle ? 4 : 5.5,
            MarkerFill = pen.Marker == MarkerType.Circle ? OxyColor.Parse(pen.Color) : OxyColors.Transparent,
            MarkerStroke = OxyColor.Parse(pen.Color),
            MarkerStrokeThickness = 1.8,
        };
        series.Points.AddRange(points.Where(IsFinite).Select(point => new ScatterPoint(point.X, point.Y)));
        _model.Series.Add(series);
        Marks.Add(pen);
    }

    /// <summary>Makes the plot fit to stand alone on a light or a dark page: its own background and legend.</summary>
    public void StandAlone(LegendPlacement placement = LegendPlacement.Inside)
    {
        _model.Background = OxyColors.White;
        _model.Padding = new OxyThickness(14);
        _model.Legends.Add(new Legend
        {
            LegendPlacement = placement,
            LegendOrientation =
                placement == LegendPlacement.Inside ? LegendOrientation.Vertical : LegendOrientation.Horizontal,
            LegendPosition = LegendPosition.TopRight,
            LegendItemOrder = LegendItemOrder.Reverse,
            LegendBackground = OxyColors.White,
            LegendSymbolLength = 32,
            LegendLineSpacing = 5,
        });
    }

    /// <param name="id">Unique on the page, which all its plots' clip paths share.</param>
    /// <param name="description">What a screen reader says.</param>
    public XElement ToSvg(string id, string description)
    {
        XElement svg = XElement.Parse(SvgExporter.ExportToString(_model, Width, Height, false, new WideFont())
            .Replace("\"clipPath", $"\"{id}-", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{id}-", StringComparison.Ordinal));
        svg.SetAttributeValue("viewBox", $"0 0 {Format.Exact(Width)} {Format.Exact(Height)}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Plain(description));
        foreach (XAttribute points in svg.Descendants().Attributes("points"))
        {
            points.Value = BeyondTenths().Replace(points.Value, "");
        }

        foreach (XElement text in svg.Descendants(svg.Name.Namespace + "text").ToList())
        {
            if (text.Value == XPlaceholder)
            {
                text.Value = Plain(_xTitle);
            }
            else if (text.Value == YPlaceholder)
            {
                // At the edge it lines up with the plots above and below, and stays clear of the numbers.
                string place = $"{Format.Exact(_model.Padding.Left)},{Format.Exact(_model.PlotArea.Center.Y)}";
                text.SetAttributeValue("transform", $"translate({place}) rotate(-90)");
                text.SetAttributeValue("dominant-baseline", "hanging");
                text.Value = Plain(_yTitle);
            }
        }

        return svg;
    }

    /// <summary>The digits of a coordinate that no screen shows, and that would double a page's size.</summary>
    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex BeyondTenths();

    private static bool IsFinite(DataPoint point) => double.IsFinite(point.X) && double.IsFinite(point.Y);

    private static Axis Styled(Axis axis, AxisPosition position)
    {
        axis.Position = position;
        axis.Title = position == AxisPosition.Left ? YPlaceholder : XPlaceholder;
        axis.IntervalLength = position == AxisPosition.Left ? 26 : 56;
        axis.AxisTitleDistance = 8;
        axis.LabelFormatter ??= value => TickLabel(value, axis.ActualMajorStep);
        axis.TicklineColor = OxyColor.Parse(Grey);
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromAColor(48, OxyColor.Parse(Grey));
        return axis;
    }

    /// <summary>Short, unless that would make neighbouring ticks read the same, or mix 0.001 with 5e-4.</summary>
    private static string TickLabel(double value, double step) =>
        Math.Abs(value) > 100 * step || step is >= 1e-4 and < 1
            ? Format.Number(value, 7)
            : MeasuredFormat.Number(value);

    /// <summary>Without the characters that XML cannot hold.</summary>
    private static string Plain(string text) => string.Concat(
        Format.OneLine(text).EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    /// <summary>Measures text as wide as a browser may draw it. By OxyPlot's own font, a legend would be cut.</summary>
    private sealed class WideFont() : PdfRenderContext(1, 1, OxyColors.Undefined)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.58 * fontSize * text.Length, 1.1 * fontSize);
    }
}
