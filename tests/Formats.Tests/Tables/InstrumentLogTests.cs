using RiskLqr.Messages;

namespace RiskLqr.Formats.Tests;

/// <summary>
/// Logs as serial monitors, trackers and autopilots write them. Each holds 1, 2 and 6 in the chosen column.
/// </summary>
public sealed class InstrumentLogTests : IDisposable
{
    private const string Formats = "FMT,1,ATT,Qf,TimeUS,Roll\nFMT,2,IMU,Qff,TimeUS,GyrX,GyrY\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "09:15:02.31§ -> §,70", "1")]
    [InlineData("", "09:15:02.31§ > §\t70", "1")]
    [InlineData("", "[2026-03-01 09:15:0§.310] §.0,70", "1")]
    [InlineData("09:15:02.300 -> gx,gy\n", "09:15:02.31§ -> §,70", "gx")]
    [InlineData("", "09:15:02.31§ -> gx:§.0,gy:-70", "gx")]
    [InlineData("", "gy:70,gx:§", "2")]
    [InlineData("ready after 20 ms\n", "gy = 7e1; gx = §e0", "gx")]
    [InlineData("", "gy: 70 deg/s  gx: § deg/s", "gx")]
    [InlineData("", "2026-03-01T09:15:0§Z Sensor 1: 70 Sensor 2: §", "sensor 2")]
    [InlineData("", "Accel X: 7, Y: 8 m/s^2\nGyro X: 9, Y: § rad/s", "Gyro Y")]
    [InlineData("", "Accel X: 7 Y: 8 Gyro X: 9 Y: §", "Gyro Y")]
    [InlineData("", ">gy:70\n>gx:§", "gx")]
    [InlineData("", "acc: 7.5,§.0,9.5 t: 3", "acc[1]")]
    [InlineData("", "S 07.00 U 0§.00 V -02.60", "U")]
    [InlineData("", "S 07.00 U 0§.00 V -02.60", "4")]
    [InlineData(Formats, "ATT,10,70.5\nIMU,11,§,8", "GyrX")]
    [InlineData(Formats, "ATT,10,70.5\nIMU,§,7,8", "IMU.TimeUS")]
    [InlineData("imu;t;gx\ngps;t;lat\n", "gps;10;70,5\nimu;11;§", "gx")]
    [InlineData("", "$BAR,10,70.5\n$IMU,11,§", "IMU.3")]
    [InlineData("mode,gx\n", "hover,§", "gx")]
    [InlineData("Objects,,,,\n240,,,,\n,Car:Top,,Car:Tail,\nFrame,X,Y,X,Y\n,mm,mm,mm,mm\n", "§,7,8,§,9", "Car:Tail X")]
    [InlineData("Objects,,,,\n240,,,,\n,Car:Top,,Car:Tail,\nFrame,X,Y,X,Y\n,mm,mm,mm,mm\n", "§,7,8,§,9", "1")]
    [InlineData(
        ",Name,a,a,b\n,ID,1,1,2\n,,Rotation,Position,Position\nFrame,Time,X,X,X\n", "0,0.5,7,§,9", "a Position X")]
    [InlineData("t,force,z\n", "0.5,\"[7.5, §, 9]\",3", "force[1]")]
    [InlineData("t,force,z\n", "0.5,\"[7.5, 8, 9]\",§", "3")]
    [InlineData("t,force,z\n", "0.5,[7.5, 8, §],3", "force[2]")]
    [InlineData("t;force\n", "0,5;[ §.  -7.5]", "force[0]")]
    [InlineData("t,force\n", "0.5,\"array('d', [§.0, 7.5])\"", "force[0]")]
    [InlineData("", "[§, 7.5, 8]", "1")]
    public void The_chosen_values_are_found(string head, string row, string column)
    {
        LogTable table = Read(head + Rows(row), column);

        Assert.Equal([1, 2, 6], table.Columns[0]);
        Assert.DoesNotContain(table.Gaps, gap => gap > 0);
    }

    [Fact]
    public void A_number_may_begin_with_its_decimal_comma() =>
        Assert.Equal([1.5, 0.25, -0.5], Read("day;wind\n1;1,5\n2;,25\n3;-,5\n", "wind").Columns[0]);

    [Fact]
    public void A_position_among_mixed_messages_takes_the_first_kind_and_says_so()
    {
        LogTable table = Read(Rows("IMU,10,§\nATT,11,70"), "3");

        Assert.Equal([1, 2, 6], table.Columns[0]);
        Assert.Contains("Only the messages 'IMU' were read, and not 'ATT'", Assert.Single(table.Warnings));
    }

    [Fact]
    public void A_first_column_of_modes_is_no_message_type_even_without_a_header()
    {
        string text =
            string.Concat(Enumerable.Range(0, 60).Select(row => $"{(row / 20 == 1 ? "RUN" : "IDLE")},{row}\n"));

        Assert.Equal(60, Read(text, "2").Columns[0].Length);
    }

    [Theory]
    [InlineData("type,wind\n$W,?\n$W,1\n$W,-\n$W,2\n$W,6\n", "wind")]
    [InlineData("$W,1\n$W,ERR\n$W,2\n$W,6\n", "2")]
    public void A_word_in_place_of_a_value_does_not_name_the_column(string text, string column)
    {
        LogTable table = Read(text, column);

        Assert.Equal([1, 2, 6], table.Columns[0]);
        Assert.Equal(1, table.Skipped);
    }

    [Fact]
    public void Messages_are_found_behind_a_long_list_of_parameters()
    {
        string parameters = string.Concat(Enumerable.Range(0, 1500).Select(index => $"PARM,5,P{index},0.5\n"));

        Assert.Equal([1, 2, 6], Read(Formats + parameters + Rows("IMU,11,§,8\nATT,1,7"), "GyrX").Columns[0]);
    }

    [Fact]
    public void A_labelled_line_that_lost_a_value_is_skipped_and_counted()
    {
        LogTable table = Read("a:1 b:7 c:8\na:2 b:7 c:8\na:3 c:8\na:6 b:7 c:8\n", "b");

        Assert.Equal([7, 7, 7], table.Columns[0]);
        Assert.Equal(1, table.Skipped);
    }

    [Theory]
    [InlineData("{\n \"run\": [\n  [\n   0.5,\n   NaN,\n", "   §,", "1", "is JSON")]
    [InlineData("", "{\"gx\": §, \"gy\": 7}", "gx", "is JSON")]
    [InlineData("[\n", "[§, 7],", "1", "is JSON")]
    [InlineData("t,force\n", "0.5,\"[§, 8]\"", "force", "'force[0]', 'force[1]'")]
    [InlineData("", "gx:§,5 gy:7,5", "gx", "--decimal comma")]
    [InlineData(Formats, "ATT,10,70.5\nIMU,§,7,8", "TimeUS", "'ATT', 'IMU' each have")]
    [InlineData(",a,b\nFrame,X,X\n", "0,§,7", "X", "column 2 ('a X') or column 3 ('b X')")]
    [InlineData("", "gx:§ gy:7", "gz", "Its lines hold 'gx', 'gy'")]
    [InlineData("t,wind\n0,7\n1,8\n", "2,<0.§", "wind", "3 of 5 rows cannot be read, all in the same way")]
    [InlineData("t,p\n0,7\n1,8\n2,9\n3,9\n4,9\n", "5,1,02§.5", "p", "--skip-unreadable")]
    public void What_cannot_be_read_is_refused_with_the_way_out(
        string head, string row, string column, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<MalformedInputException>(() => Read(head + Rows(row), column)).Message);

    [Fact]
    public void A_stored_design_still_opens_with_samples_that_lose_rows_in_one_way()
    {
        string path = _folder.Write("log.csv", "t,wind\n0,7\n1,8\n" + Rows("2,<0.§"));

        LogTable table = LogReader.Read(path, ["wind"], LogOptions.Detect);

        Assert.Contains(table.Warnings, warning => warning.Contains("may be a biased sample"));
    }

    [Fact]
    public void A_list_of_candidates_is_bounded()
    {
        string text =
            string.Join(',', Enumerable.Repeat("x", 500)) + "\n" + string.Join(',', Enumerable.Repeat(1, 500));

        Assert.Contains("or 480 more", Assert.Throws<MalformedInputException>(() => Read(text, "x")).Message);
    }

    private static string Rows(string row) => string.Concat("126".Select(digit => row.Replace('§', digit) + "\n"));

    private LogTable Read(string text, string column) =>
        LogReader.Read(_folder.Write("log.txt", text), [column], CommandLine.Options);
}
