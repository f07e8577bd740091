using RiskLqr.Device;
using RiskLqr.Esp32.Tests.Doubles;
using RiskLqr.Shared;

namespace RiskLqr.Esp32.Tests;

/// <summary>
/// Program.Main on a simulated chip, with a PC on its link. Main has a thread of its own, but it and the test take
/// turns by the chip's clock, so a run is the same every time. A halted program's thread sleeps for good.
/// </summary>
internal sealed class RunningProgram : IDisposable
{
    private readonly SemaphoreSlim _programsTurn = new(0);
    private readonly SemaphoreSlim _testsTurn = new(0);
    private readonly FrameReader _reader = new();
    private long _pauseAt;
    private int _sequence;

    public RunningProgram(SimulatedChip chip)
    {
        Chip = chip;
        chip.TimePassed = PauseIfDue;
        chip.Halt = () =>
        {
            End();
            System.Threading.Thread.Sleep(Timeout.Infinite);
        };
        new System.Threading.Thread(RunMain) { IsBackground = true }.Start();
        RunFor(milliseconds: 10);
    }

    public SimulatedChip Chip { get; }

    public bool HasEnded { get; private set; }

    /// <summary>The exception that came out of Main.</summary>
    public Exception? Crash { get; private set; }

    public int TelemetryRecords { get; private set; }

    public void Dispose()
    {
        // The program is left in its pause, like a chip without power.
        _testsTurn.Dispose();
    }

    public void RunFor(int milliseconds)
    {
        _pauseAt = Chip.Micros + (milliseconds * 1000L);
        if (!HasEnded)
        {
            _programsTurn.Release();
            Assert.True(_testsTurn.Wait(TimeSpan.FromMinutes(1)), "The program stopped reading its clock.");
        }
    }

    public void Send(Message message, params int[] payload) =>
        Chip.Uart.Arrive(FakeHost.Encode(message, ++_sequence, payload));

    /// <summary>The reply's payload, or null if the program ended first.</summary>
    public int[]? Ask(Message message, params int[] payload)
    {
        Send(message, payload);
        for (int waited = 0; !HasEnded; waited++)
        {
            Assert.True(waited < 1000, $"No reply to {message}.");
            RunFor(milliseconds: 1);
            while (Chip.Uart.Sent.TryDequeue(out byte value))
            {
                _reader.MakeRoom();
                _reader.Buffer[_reader.End++] = value;
                if (_reader.TryRead(stalled: false) && IsReply())
                {
                    return _reader.Words[Frame.Payload..(Frame.Payload + _reader.PayloadWords)];
                }
            }
        }

        return null;
    }

    public Outcome? Request(Message message, params int[] payload) => (Outcome?)Ask(message, payload)?[0];

    public int Status(StatusField field) => Ask(Message.GetStatus)![(int)field];

    public Outcome? Upload(int[] file)
    {
        Ask(Message.BeginUpload, file.Length);
        for (int offset = 0; offset < file.Length; offset += 64)
        {
            Ask(Message.UploadWords, [offset, .. file.Skip(offset).Take(64)]);
        }

        return Request(Message.StoreGains, file[^1]);
    }

    public Outcome? Arm() => Request(Message.Arm, Status(StatusField.Ticket), Status(StatusField.GainsCrc));

    private bool IsReply()
    {
        TelemetryRecords += _reader.Message == Message.Telemetry ? 1 : 0;
        return _reader.Message != Message.Telemetry && _reader.Sequence == _sequence;
    }

    private void RunMain()
    {
        _programsTurn.Wait();
        try
        {
            Program.Main();
        }
        catch (Exception exception)
        {
            Crash = exception;
        }

        End();
    }

    private void PauseIfDue()
    {
        if (Chip.Micros >= _pauseAt)
        {
            _testsTurn.Release();
            _programsTurn.Wait();
        }
    }

    private void End()
    {
        HasEnded = true;
        _testsTurn.Release();
    }
}
