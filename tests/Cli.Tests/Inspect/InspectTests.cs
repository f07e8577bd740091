using System.Text.Json;

namespace RiskLqr.Cli.Tests;

public sealed class InspectTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_law_comes_back_in_physical_units()
    {
        JsonElement designed = _folder.Design(Sample.Robot, "--json").Json;

        JsonElement stored = ToolRun.Of("inspect", _folder.Gains(Sample.Robot), "--json").Succeeded().Json;

        Assert.All(
            ["name", "mu", "K", "l", "h", "sampleTime", "inputs", "fixedPoint.errorBound"],
            key => JsonAssert.Holds(designed.At(key), stored.At(key), 1e-7));
    }

    [Fact]
    public void Every_key_of_the_wiring_reaches_the_gains_file() => JsonAssert.Holds(
        """
        {
          "chip": "esp32", "inputDelay": 1, "inputUnits": ["N", "rad/s"],
          "limits": { "state": [[-2, 2], [-4, 4], [-1, 1.5], [-8, 10], [-4, 4]], "input": [[-8, 10], [-4, 4]] },
          "sensors": [
            { "name": "wheel", "unit": "m", "kind": "encoder", "pins": [34, 35], "scale": -0.0005, "maxStep": 0.1,
              "glitches": 2, "stuckAfter": 0.5, "drivenBy": "drive" },
            { "name": "pot", "kind": "adc", "pins": [36], "scale": 0.001, "offset": -2, "maxStep": null },
            { "name": "tracker", "kind": "link", "pins": [], "range": [-4, 4], "drivenBy": null }
          ],
          "outputs": [
            { "name": "drive", "kind": "bridge", "pins": [25, 26], "hertz": 16000, "deadBand": 0.05, "maxDuty": 0.9,
              "decay": "fast", "safe": "brake" },
            { "name": "servo", "kind": "pulse", "pins": [27], "hertz": 100, "range": [1100, 1900], "neutral": 1520,
              "safe": 1520 }
          ],
          "mixer": [[0.1, 0], [0, 90]],
          "safety": { "enablePin": 32, "heartbeatPin": 33, "armSwitchPin": 18, "emergencyStopPin": 19,
            "linkTimeout": 0.3, "sensorTimeout": 0.1, "maxOverruns": 5 }
        }
        """,
        ToolRun.Of("inspect", _folder.Gains(Sample.Robot), "--json").Succeeded().Json,
        1e-7);

    [Fact]
    public void The_neutral_pulse_is_the_one_at_zero_even_where_the_limits_leave_zero_out()
    {
        string gains = _folder.Gains(Sample.Robot.With("[[-8, 10], 4]", "[[-8, 10], [1, 4]]"));

        Assert.Equal(1520, ToolRun.Of("inspect", gains, "--json").Succeeded().Json.Number("outputs.1.neutral"), 1e-9);
    }

    [Fact]
    public void The_tables_show_the_wiring_and_only_a_real_filter()
    {
        string robot = ToolRun.Of("inspect", _folder.Gains(Sample.Robot)).Succeeded().Output;
        string paper = ToolRun.Of("inspect", _folder.Gains(Sample.Paper)).Succeeded().Output;

        Assert.All(
            ["encoder 34, 35", "1100 to 1900 µs", "GPIO 19", "sensor wheel"], part => Assert.Contains(part, robot));
        Assert.All(["-2.10007", "±300", "drives no motor"], part => Assert.Contains(part, paper));
        Assert.DoesNotContain("The estimate", paper);
    }

    [Theory]
    [InlineData(0, "not a gains file")]
    [InlineData(100, "cut short")]
    [InlineData(101, "cut short")]
    [InlineData(1_000_000, "not as long as it says")]
    public void A_file_of_the_wrong_length_is_refused(int length, string phrase)
    {
        string path = _folder.Gains(Sample.Paper);
        byte[] bytes = File.ReadAllBytes(path);
        Array.Resize(ref bytes, length);
        File.WriteAllBytes(path, bytes);

        Assert.Empty(ToolRun.Of("inspect", path).Refused(2, "my.rlqr", phrase).Output);
    }

    [Fact]
    public void A_flipped_bit_is_refused()
    {
        string path = _folder.Gains(Sample.Paper);
        byte[] bytes = File.ReadAllBytes(path);
        bytes[200] ^= 1;
        File.WriteAllBytes(path, bytes);

        ToolRun.Of("inspect", path).Refused(2, "CRC");
    }

    [Fact]
    public void What_is_no_gains_file_is_named_as_such()
    {
        ToolRun.Of("inspect", Sample.PaperPath).Refused(2, "not a gains file", "--out");
        ToolRun.Of("inspect", _folder.PathOf("absent.rlqr")).Refused(2, "does not exist");
        ToolRun.Of("inspect", _folder.Root).Refused(2, "is not a file");
    }
}
