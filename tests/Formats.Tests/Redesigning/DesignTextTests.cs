namespace RiskLqr.Formats.Tests;

public sealed class DesignTextTests
{
    [Theory]
    [InlineData(
        "# top 😀\n[disturbance] # wind\nenters = 'input'  # stays\nchannels = [\n  1, # a\n\n]\n\n"
            + "# about risk\n[risk]\n",
        "# top 😀\n[disturbance] # wind\nenters = 'input'  # stays\n# channels = [\n#   1, # a\n#\n# ]\nNEW\n\n"
            + "# about risk\n[risk]\n")]
    [InlineData("[cost]\nQ = 1", "[cost]\nQ = 1\n\n[disturbance]\nNEW\n")]
    [InlineData(
        "[disturbance]\n[[disturbance.channels]]\ngaussian.mean = 1\n[risk]\nmu = 1\n",
        "[disturbance]\nNEW\n# [[disturbance.channels]]\n# gaussian.mean = 1\n[risk]\nmu = 1\n")]
    [InlineData(
        "disturbance = { enters = [[1], [2]], atoms = 1 }\n[risk]\n",
        "# disturbance = { enters = [[1], [2]], atoms = 1 }\n[risk]\n\n[disturbance]\nenters = [[1], [2]]\nNEW\n")]
    [InlineData(
        "\"disturbance\".enters = 'input'\ndisturbance.atoms = 1\n",
        "# \"disturbance\".enters = 'input'\n# disturbance.atoms = 1\n\n[disturbance]\nenters = 'input'\nNEW\n")]
    public void Only_the_old_law_changes_however_it_was_written(string before, string after) =>
        Assert.Equal(after, DesignText.ReplaceDisturbance(before, keepsEnters: true, ["NEW"]));

    [Fact]
    public void Enters_goes_too_when_the_channels_change() => Assert.Equal(
        "[disturbance]\n# enters = 'input'\nNEW\n",
        DesignText.ReplaceDisturbance("[disturbance]\nenters = 'input'\n", keepsEnters: false, ["NEW"]));

    [Fact]
    public void Strings_are_replaced_and_comments_are_not() => Assert.Equal(
        "A  = \"../a\\\"b\"   # 'A.csv'\nB = { file = \"../a\\\"b\" }\nname = 'x'\n",
        DesignText.ReplaceStrings(
            "A  = 'A.csv'   # 'A.csv'\nB = { file = \"A.csv\" }\nname = 'x'\n",
            text => text == "A.csv" ? "../a\"b" : null));
}
