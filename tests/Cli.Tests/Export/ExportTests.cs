using System.Text.RegularExpressions;

namespace RiskLqr.Cli.Tests;

public sealed class ExportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void Names_stay_text_and_the_header_may_be_included_twice()
    {
        string text = Sample.Paper
            .With("name = \"paper\"", "name = '*/ int main; /* ??/'")
            .With("[\"x\", \"vx\", \"y\", \"vy\"]", """["a*\\", "/", "*/ #error \u202E", "位置 risklqr_ {0}"]""");

        string header = File.ReadAllText(Export(_folder.Gains(text)));
        string main = _folder.Write("main.c", """
            #include "gains.h"
            #include "gains.h"
            #include <stdio.h>
            int main(void)
            {
                const float y[4] = {0, 0, 1, 0};
                float u[2];
                risklqr_state s;
                risklqr_reset(&s);
                printf("%d", risklqr_stepf(&s, y, u));
                printf(" %d\n", (int)(1000 * u[1]));
                return 0;
            }
            """ + "\n");

        Assert.Contains("\"位置 risklqr_ {0}\"", header);
        Assert.Equal([[0, -1115]], CProgram.Run(CProgram.Build(main)));
    }

    [SkippableFact]
    public void The_sketch_in_the_manual_compiles()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/export.md"));
        Export(_folder.Gains(Regex.Match(page, "```toml\n([^`]*)```").Groups[1].Value));

        // The few things that it takes from Arduino.h.
        CProgram.CheckAsCpp(_folder.Write("sketch.cpp", """
            enum { LOW, OUTPUT, INPUT_PULLUP, A0 };
            unsigned long micros();
            int digitalRead(int), analogRead(int);
            void pinMode(int, int), digitalWrite(int, int), analogWrite(int, long);

            """ + Regex.Match(page, "```cpp\n([^`]*)```").Groups[1].Value));
    }

    [Theory]
    [InlineData("cart", "cart_step(cart_state")]
    [InlineData("Cart_2_", "CART_2_INPUTS")]
    public void Every_name_takes_the_prefix(string prefix, string expected)
    {
        string header = File.ReadAllText(Export(_folder.Gains(Sample.Robot), "--prefix", prefix));

        Assert.Contains(expected, header);
        Assert.DoesNotContain("risklqr_", header, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("")]
    [InlineData("2wheels")]
    [InlineData("_cart")]
    [InlineData("my-cart")]
    [InlineData("a__b")]
    [InlineData("cart\n")]
    [InlineData("größe")]
    public void A_prefix_that_is_no_name_in_c_is_refused_and_the_old_header_stays(string prefix)
    {
        string header = _folder.Write("gains.h", "old");

        ToolRun.Of("export", _folder.Gains(Sample.Paper), "--out", header, "--prefix", prefix).Refused(2, "--prefix");

        Assert.Equal("old", File.ReadAllText(header));
    }

    [Fact]
    public void A_design_file_is_not_taken_for_gains_and_the_gains_are_not_replaced()
    {
        string gains = _folder.Gains(Sample.Paper);

        ToolRun.Of("export", Sample.PaperPath, "--out", _folder.PathOf("gains.h")).Refused(2, "cannot be used");
        ToolRun.Of("export", gains, "--out", gains).Refused(2);
        ToolRun.Of("export", gains).Refused(2, "--out");
    }

    private string Export(string gains, params string[] flags)
    {
        ToolRun.Of(["export", gains, "--out", _folder.PathOf("gains.h"), .. flags]).Succeeded();
        return _folder.PathOf("gains.h");
    }
}
