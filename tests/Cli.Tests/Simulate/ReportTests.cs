using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace RiskLqr.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Cart = "[plant]\nsample_time = 1\nA = 1\nB = 1\n[cost]\nQ = 1\nR = 1\n";
    private const string Gusts = "[disturbance]\nchannels = [{ gamma = { shape = 1, scale = 1 } }]\n[risk]\nmu = 1\n";

    private static readonly string Paper = Repository.PathOf("examples/paper.toml");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_holds_the_verdict_six_plots_with_named_axes_the_gains_and_the_proof()
    {
        string page = Report(Paper, "5000");
        string[] titles = [.. Plots(page).SelectMany(Texts)];

        Assert.Equal(6, Plots(page).Length);
        Assert.All(
            new[] { "time (s)", "state penalty x'Qx", "x (m)", "ax (m/s²)", "risk per step", "real part" },
            title => Assert.Contains(title, titles));
        Assert.All(
            new[] { "% less risk", "-2.10007", "No sum can overflow", "Where a baseline wins" },
            phrase => Assert.Contains(phrase, page, StringComparison.Ordinal));
    }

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
        Assert.Contains(name, Texts(Plots(page)[2]));
    }

    [Theory]
    [InlineData(Cart, "100", 6)]
    [InlineData(Cart + Gusts, "1", 6)]
    [InlineData(
        "plant = { sample_time = 1, A = 2, B = 1 }\ncost = { Q = 1, R = 1 }\nlimits = { state = 9, input = 1 }\n"
            + Gusts,
        "999",
        5)]
    [InlineData(Cart + Gusts + "[horizon]\nsteps = 1\n", "100", 4)]
    public void A_run_with_little_to_show_still_gives_a_sound_page(string design, string steps, int plots)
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

        Assert.Contains(new string('x', 28) + "… (mm)", Texts(Plots(Report(_folder.Write("a.toml", design), "99"))[2]));
    }

    [Fact]
    public void Budgets_are_shown_with_their_multipliers_however_many_there_are()
    {
        string design = Cart + Gusts.Replace("mu = 1", "stage_budget_ratio = 0.9", StringComparison.Ordinal);
        string page = Report(_folder.Write("stages.toml", design + "[horizon]\nsteps = 70\n"), "70");

        Assert.All(
            new[] { ">multiplier<", ">stage 64<", "These are the first 64" },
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

    private string Report(string design, string steps)
    {
        ToolRun.Of("simulate", design, "--steps", steps, "--report", _folder.PathOf("report.html")).Succeeded();
        return File.ReadAllText(_folder.PathOf("report.html"));
    }
}
