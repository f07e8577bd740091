using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using RiskLqr.BoardLink;
using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Shared;

namespace RiskLqr.Cli.Tests;

/// <summary>
/// A virtual board on a pseudo-terminal of its own, with an example's robot on its pins. Commands reach it through
/// SerialPort, and the test sees the pins and every frame. Without pseudo-terminals the test is skipped.
/// </summary>
internal sealed partial class TestRig : IDisposable
{
    private readonly PseudoTerminal _line;
    private readonly VirtualBoard _board;

    /// <param name="timeout">
    /// For the link and the tracker, in seconds: long, so that a busy machine causes no fault.
    /// </param>
    public TestRig(
        string example, double speed = 100, double timeout = 30, bool hasRobot = true, ISlotStorage slots = null)
    {
        Skip.IfNot(PseudoTerminal.IsAvailable);
        DesignPath = WriteExample(Folder, example, timeout);
        Design = CompiledDesign.Load(DesignPath);
        GainsPath = Folder.PathOf("gains.rlqr");
        File.WriteAllBytes(GainsPath, Design.Gains.File.ToBytes());
        _line = new PseudoTerminal();
        Wire = new TamperingPort(_line);
        Tamper(frame => frame.Bytes());
        _board = new VirtualBoard(Wire, new VirtualSetup
        {
            Model = hasRobot ? VirtualOptions.ModelOf(Design, seed: null) : null,
            Speed = hasRobot ? speed : 1,
            Slots = slots ?? new MemorySlots(),
        });
    }

    public ScratchFolder Folder { get; } = new();

    public string DesignPath { get; }

    public string GainsPath { get; }

    public string LogPath => Folder.PathOf("run.csv");

    public CompiledDesign Design { get; }

    public string Port => _line.Name;

    /// <summary>How many frames of each kind have been sent, in either direction.</summary>
    public ConcurrentDictionary<Message, int> Seen { get; } = new();

    public bool IsEnabled => _board.Hardware.IsEnabled;

    public bool AreOutputsSafe => !IsEnabled
        && _board.Hardware.Duties.SequenceEqual(Design.Gains.File.Gains.Wiring.Channels.Select(each => each.SafeDuty));

    private TamperingPort Wire { get; }

    /// <summary>A copy of an example with other timeouts.</summary>
    public static string WriteExample(ScratchFolder folder, string example, double timeout)
    {
        string text = Timeouts().Replace(File.ReadAllText(Repository.PathOf($"examples/{example}.toml")), "");
        text += text.Contains("\n[safety]", StringComparison.Ordinal) ? "" : "\n[safety]";
        string seconds = timeout.ToString(CultureInfo.InvariantCulture);
        string safety = $"\n[safety]\nlink_timeout = {seconds}\nsensor_timeout = {seconds}";
        return folder.Write($"{example}.toml", text.Replace("\n[safety]", safety, StringComparison.Ordinal));
    }

    public static void Await(Func<bool> condition) =>
        Assert.True(
            SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(1)), "What the test waits for has not happened.");

    public static Task<T> Start<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>The whole rows of a log, which may still be open.</summary>
    public static List<Dictionary<string, string>> Rows(string path)
    {
        using var file = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        string[][] lines = [.. file.ReadToEnd().Split('\n').SkipLast(1).Select(row => row.Split(','))];
        return [.. lines.Skip(1).Select(row => lines[0].Zip(row).ToDictionary())];
    }

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public void Tamper(Func<Passing, byte[]> tamper) => Wire.Tamper = frame =>
    {
        Seen.AddOrUpdate(frame.Message, 1, (_, count) => count + 1);
        return tamper(frame);
    };

    /// <summary>Loses, cuts or damages a share of the frames in both directions. Returns how many so far.</summary>
    public Func<int> Spoil(double share)
    {
        var random = new Random(7);
        int spoiled = 0;
        Tamper(frame =>
        {
            byte[] bytes = frame.Bytes();
            if (random.NextDouble() >= share)
            {
                return bytes;
            }

            bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            return (++spoiled % 3) switch { 0 => [], 1 => bytes[..random.Next(bytes.Length)], _ => bytes };
        });
        return () => spoiled;
    }

    public ToolRun Tool(params string[] args) => ToolRun.Of([.. args, "--port", Port]);

    public Task<ToolRun> StartRun(TextReader input, CancellationToken cancellation, params string[] args) =>
        Start(() => ToolRun.Of(["run", "--port", Port, .. args], input, cancellation));

    public TestRig Uploaded()
    {
        Tool("upload", GainsPath).Succeeded();
        return this;
    }

    public JsonElement Status() => Tool("status", "--json").Succeeded().Json;

    public string State() => Status().GetProperty("state").GetString();

    public string[] Listed(string key) =>
        [.. Status().GetProperty(key).EnumerateArray().Select(item => item.GetString())];

    /// <summary>Arms the board as a client does that then vanishes.</summary>
    public void ArmAndLeave()
    {
        using var client = new BoardClient(SerialLine.Open(Port), CancellationToken.None);
        Await(() => client.GetStatus().Blockers == Reasons.None);
        BoardStatus status = client.GetStatus();
        Assert.Equal(Outcome.Done, client.Request(Message.Arm, status.Ticket, status.GainsCrc!.Value).Outcome);
    }

    public void Unplug()
    {
        _board.Dispose();
        _line.Dispose();
    }

    public void Dispose()
    {
        Unplug();
        Folder.Dispose();
    }

    [GeneratedRegex(@"^(link|sensor)_timeout.*\n", RegexOptions.Multiline)]
    private static partial Regex Timeouts();
}

/// <summary>Standard input that stays open until it is disposed.</summary>
internal sealed class Keyboard : TextReader
{
    private readonly BlockingCollection<char> _typed = [];

    public void Type(string line)
    {
        foreach (char character in line + "\n")
        {
            _typed.Add(character);
        }
    }

    public override int Read() => _typed.TryTake(out char next, Timeout.Infinite) ? next : -1;

    protected override void Dispose(bool disposing)
    {
        _typed.CompleteAdding();
        base.Dispose(disposing);
    }
}
