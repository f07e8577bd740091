using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace RiskLqr.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Cart = "[plant]\nsample_time = 1\nA = 1\nB = 1\n[cost]\nQ = 1\nR = 1\n";
    private const string Gusts = "[disturbance]\nchannels = [{ gamma = { shape = 1, scale = 1 } }]\n[risk]\nmu = 1\n";

    private const string Weak =
        "plant = { sample_time = 1, A = 2, B = 1 }\ncost = { Q = 1, R = 1 }\nlimits = { state = 9, input = 1 }\n";

    private static readonly string Paper = Repository.PathOf("examples/paper.toml");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_holds_the_verdict_every_signal_in_its_units_the_gains_and_the_proof()
    {
        string page = Report(Paper, "5000");
        string[] titles = [.. Plots(page).SelectMany(Texts)];

        Assert.All(
            new[] { "time (s)", "x (m)", "vx (m/s)", "y (m)", "vy (m/s)", "ax (m/s²)", "ay (m/s²)", "risk per step" },
            title => Assert.Contains(title, titles));
        Assert.All(
            new[] { "% less risk", "-2.10007", "No sum can overflow", "Where a baseline wins", "stay at zero: y, vy" },
            phrase => Assert.Contains(phrase, page, StringComparison.Ordinal));
    }

    [Fact]
    public void The_recovery_has_the_settling_time_the_peak_input_and_the_margin_of_the_closed_form()
    {
        // u = −0.618x leaves 0.382ᵏ of the start, which is 2.1 % after four steps and 0.8 % after five.
        string page = Report(_folder.Write("cart.toml", Cart), "100", "--x0", "10");

        Assert.Matches(@"Recovery from x1 = 10<[\s\S]*settling time</th>\s*<td>5 s<", page);
        Assert.Matches(@"peak of u1</th>\s*<td>6.18<", page);

        // The pole 1 − 0.618g reaches −1 at g = 3.24.
        Assert.Matches(@"Stability margins[\s\S]*to (×|&#215;)3\.24<", page);
    }

    [Fact]
    public void A_recovery_that_ends_beside_zero_says_where() => Assert.Matches(
        @"x comes to rest at</th>\s*<td>-1.33 m<", Report(Repository.PathOf("examples/gust-1d.toml"), "100"));

    [Fact]
    public void A_fall_is_plotted_up_to_a_few_times_the_limit_with_the_limit_and_the_disarming()
    {
        string page = Report(_folder.Write("weak.toml", Weak), "5000", "--x0", "1.5");
        string figure = Regex.Match(page, "(?s)Where the board disarms.*?</figure>").Value;

        // x⁺ = 2x − 1 gives 1.5, 2, 3, 5, 9, 17 and 33.
        Assert.Equal(
            ["0", "10", "20", "30"], Texts(Plots(figure)[0]).SkipWhile(text => text != "time (s)").Skip(1).Take(4));
        Assert.Contains("</svg>limit</span>", figure, StringComparison.Ordinal);
        Assert.Contains("the board disarms</span>", figure, StringComparison.Ordinal);
    }

    [Fact]
    public void The_worst_moment_is_the_designs_own_and_the_plot_by_itself_is_the_median_stretch()
    {
        (string plot, string log) = (_folder.PathOf("time.svg"), _folder.PathOf("run.csv"));
        string page = Report(_folder.Write("cart.toml", Cart + Gusts), "9000", "--time-plot", plot, "--csv", log);
        string[][] rows = [.. File.ReadLines(log).Select(line => line.Split(','))];
        double[] Sizes(string key) => [.. rows.Skip(1).Select(row =>
            Math.Sqrt(double.Parse(row[Array.IndexOf(rows[0], $"penalty.{key}")], CultureInfo.InvariantCulture)))];
        static double[] Times(XElement chart) => [.. Texts(chart).TakeWhile(text => text != "time (s)")
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

        // This loop settles so soon that a stretch has the least length, 90 steps.
        double[] reach = [.. Sizes("risk").Chunk(90).Zip(Sizes("lqr").Chunk(90), (own, lqr) => own.Max() + lqr.Max())];
        int shown = (int)Times(XElement.Load(plot))[0] / 90, worst = Sizes("risk").Index().MaxBy(x => x.Item).Index;

        Assert.Equal(50, reach.Count(other => other < reach[shown]));
        Assert.All(Times(Plots(page)[1]), time => Assert.InRange(time, worst - 10, worst + 20));
    }

    [Fact]
    public void A_design_without_a_name_is_called_after_its_file() =>
        Assert.Contains("<h1>cart.toml</h1>", Report(_folder.Write("cart.toml", Cart), "9"), StringComparison.Ordinal);

    [Fact]
    public void It_refers_to_nothing_outside_itself_and_its_plots_share_no_id()
    {
        string page = Report(Paper, "500");
        string[] ids = [.. Regex.Matches(page, " id=\"([^\"]+)\"").Select(match => match.Groups[1].Value)];

        Assert.DoesNotMatch(@"<script|<link|<img|src=|href=|@import|url\([^#]", page);
        Assert.Distinct(ids);
        Assert.Equal(ids, Regex.Matches(page, @"url\(#([^)]+)\)").Select(match => match.Groups[1].Value));
    }

    [Fact]
    public void A_longer_run_makes_no_larger_page()
    {
        string design = _folder.Write("cart.toml", Cart + Gusts);
        int brief = Report(design, "2000").Length, longer = Report(design, "200000").Length;
        Assert.InRange(longer, 10_000, Math.Min(1.2 * brief, 200_000));
    }

    [Theory]
    [InlineData("<script>alert(1)</script>")]
    [InlineData("\"><img src=x> &amp;")]
    [InlineData("x_{1}^{2} {0} [y]")]
    [InlineData("位置 🚁 #clipPath1")]
    public void Names_from_the_design_file_stay_text(string name)
    {
        string names = $"states = ['{name}']\ninputs = ['u']\ninput_units = ['{name}']\n[cost]";
        string design = $"name = '{name}'\n" + Cart.Replace("[cost]", names, StringComparison.Ordinal) + Gusts;
        string page = Report(_folder.Write("named.toml", design + "[limits]\nstate = 50\ninput = 50\n"), "200");

        Assert.DoesNotMatch("<script|<img", page);
        Assert.Equal(name, WebUtility.HtmlDecode(Regex.Match(page, "<h1>(.*)</h1>").Groups[1].Value));
        Assert.Contains(name, Texts(Plots(page)[0]));
    }

    [Theory]
    [InlineData(Cart, "100", 3)]
    [InlineData(Cart + Gusts, "1", 4)]
    [InlineData(Weak + Gusts, "999", 4)]
    [InlineData(Cart + Gusts + "[horizon]\nsteps = 1\n", "100", 1)]
    public void A_run_with_little_to_show_has_no_empty_plot(string design, string steps, int plots)
    {
        string page = Report(_folder.Write("cart.toml", design), steps);
        Assert.Equal(plots, Plots(page).Length);
        Assert.DoesNotMatch("NaN|Infinity|∞|xception", page);
    }

    [Fact]
    public void A_long_name_leaves_room_for_its_unit()
    {
        string names = $"states = ['{new string('x', 60)}']\nstate_units = ['mm']\n[cost]";
        string design = Cart.Replace("[cost]", names, StringComparison.Ordinal) + Gusts;

        Assert.Contains(new string('x', 20) + "… (mm)", Texts(Plots(Report(_folder.Write("a.toml", design), "99"))[0]));
    }

    [Fact]
    public void Budgets_are_shown_with_their_multipliers_however_many_there_are()
    {
        string design = Cart + Gusts.Replace("mu = 1", "stage_budget_ratio = 0.9", StringComparison.Ordinal);
        string page = Report(_folder.Write("stages.toml", design + "[horizon]\nsteps = 70\n"), "70");

        Assert.All(
            new[] { ">mu<", ">stage 64<", "These are the first 64" },
            phrase => Assert.Contains(phrase, page, StringComparison.Ordinal));
    }

    [Fact]
    public void The_plot_by_itself_has_its_own_legend_and_a_line_for_each_controller()
    {
        ToolRun.Of("simulate", Paper, "--steps", "2000", "--plot", _folder.PathOf("tail.svg")).Succeeded();
        XElement plot = XElement.Load(_folder.PathOf("tail.svg"));

        Assert.All(new[] { "this design", "plain LQR", "LEQG", "scaled LQR" }, label =>
            Assert.Contains(Texts(plot), text => text.StartsWith($"{label}, cost ", StringComparison.Ordinal)));
        Assert.Equal(4, plot.Descendants().Count(element => element.Attribute("points")?.Value.Split(' ').Length > 50));
    }

    private static XElement[] Plots(string page) =>
        [.. Regex.Matches(page, "(?s)<svg [^>]*xmlns.*?</svg>").Select(match => XElement.Parse(match.Value))];

    private static IEnumerable<string> Texts(XElement plot) =>
        plot.Descendants(plot.Name.Namespace + "text").Select(text => text.Value);

    private string Report(string design, string steps, params string[] options)
    {
        ToolRun.Of(["simulate", design, "--steps", steps, "--report", _folder.PathOf("report.html"), .. options])
            .Succeeded();
        return File.ReadAllText(_folder.PathOf("report.html"));
    }
}
