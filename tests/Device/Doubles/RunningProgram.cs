using System;
using System.Threading;
using RiskLqr.Shared;

namespace RiskLqr.Device.Doubles;

/// <summary>
/// Program.Main on a simulated chip, with a PC on its link. Main has a thread of its own, but it and the test take
/// turns by the chip's clock, so a run is the same every time. A halted program never has a turn again.
/// </summary>
internal sealed class RunningProgram : IDisposable
{
    private readonly AutoResetEvent _programsTurn = new(false);
    private readonly AutoResetEvent _testsTurn = new(false);
    private readonly FrameReader _reader = new();
    private readonly ProgramThread _thread;
    private long _pauseAt;
    private int _sequence;

    public RunningProgram(SimulatedChip chip)
    {
        Chip = chip;
        chip.TimePassed = PauseIfDue;
        chip.Halt = () =>
        {
            End();
            _programsTurn.WaitOne();
        };
        _thread = new ProgramThread(RunMain);
        RunFor(milliseconds: 10);
    }

    public SimulatedChip Chip { get; }

    public bool HasEnded { get; private set; }

    /// <summary>The exception that came out of Main.</summary>
    public Exception? Crash { get; private set; }

    public int TelemetryRecords { get; private set; }

    /// <summary>On nanoCLR this runs the program's exception handlers, so look at the chip first.</summary>
    public void Dispose()
    {
        SimulatedChip current = SimulatedChip.Current;
        SimulatedChip.Current = Chip;
        Chip.TimePassed = null;
        Chip.ResetAskedAt = SimulatedChip.Never;
        _thread.Abandon();
        SimulatedChip.Current = current;
    }

    public void RunFor(int milliseconds)
    {
        _pauseAt = Chip.Micros + (milliseconds * 1000L);
        if (!HasEnded)
        {
            SimulatedChip.Current = Chip;
            _programsTurn.Set();
            if (!_testsTurn.WaitOne(60_000, false))
            {
                throw new InvalidOperationException("The program stopped reading its clock.");
            }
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
            if (waited == 1000)
            {
                throw new InvalidOperationException("No reply to message " + (int)message);
            }

            RunFor(milliseconds: 1);
            while (Chip.Uart.Sent.Count > 0)
            {
                _reader.MakeRoom();
                _reader.End += Chip.Uart.Sent.Take(_reader.Buffer, _reader.End, 1);
                if (_reader.TryRead(stalled: false) && IsReply())
                {
                    return SampleGains.Slice(_reader.Words, Frame.Payload, _reader.PayloadWords);
                }
            }
        }

        return null;
    }

    public Outcome Request(Message message, params int[] payload) => (Outcome)Ask(message, payload)![0];

    public int Status(StatusField field) => Ask(Message.GetStatus)![(int)field];

    public Outcome Upload(int[] file) => Request(Message.StoreGains, Transfer(file));

    /// <summary>Returns the file's CRC, by which the next request names it.</summary>
    public int Transfer(int[] file)
    {
        Ask(Message.BeginUpload, file.Length);
        for (int offset = 0; offset < file.Length; offset += FakeHost.WordsPerChunk)
        {
            Ask(Message.UploadWords, FakeHost.Chunk(file, offset));
        }

        return file[file.Length - 1];
    }

    public Outcome Arm() => Request(Message.Arm, Status(StatusField.Ticket), Status(StatusField.GainsCrc));

    private bool IsReply()
    {
        TelemetryRecords += _reader.Message == Message.Telemetry ? 1 : 0;
        return _reader.Message != Message.Telemetry && _reader.Sequence == _sequence;
    }

    private void RunMain()
    {
        _programsTurn.WaitOne();
        try
        {
            Esp32.Program.Main();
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
            _testsTurn.Set();
            _programsTurn.WaitOne();
        }
    }

    private void End()
    {
        HasEnded = true;
        _testsTurn.Set();
    }
}
