using System;
using RiskLqr.Device.Doubles;
using RiskLqr.Esp32;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device.Bench;

/// <summary>
/// The loop of Program.cs with the real drivers, on the doubles of the vendor's API. The board is ready to arm: that
/// tick does an armed one's work, and needs no moving robot to keep it going.
/// </summary>
internal sealed class WiredBoard : Job
{
    private const int MaxWarmUpRuns = 50;

    public readonly SimulatedChip Chip = new() { ClockReadingMicros = 1 };
    public readonly Board Board;

    private readonly Esp32Hardware _hardware = new();
    private readonly int[] _linkReadings = new int[GainsFormat.MaxSensors];
    private readonly byte[]? _heartbeat;
    private readonly byte[][]? _positions;

    public WiredBoard(int[] file)
    {
        var flash = new FakeHardware();
        new GainsStore(flash).Save(file);
        Gains = GainsReader.Read(file);
        Wiring wiring = Gains.Wiring;
        if (wiring.EmergencyStopPin != Wiring.NoPin)
        {
            Chip.Pin(wiring.EmergencyStopPin).IsGrounded = true;
        }

        foreach (I2cBinding device in wiring.I2cDevices)
        {
            I2cBus bus = wiring.I2cBuses[device.Bus];
            Chip.I2c(bus.DataPin, bus.ClockPin).Attach(device.Address, new Mpu6050());
        }

        if (wiring.Autopilot != null)
        {
            const TestEvents Position = TestEvents.Measured | TestEvents.NoAutopilotHeartbeat;
            var autopilot = new SimulatedAutopilot(Gains);
            _heartbeat = Frames(autopilot, TestEvents.None);
            _positions = new byte[][] { Frames(autopilot, Position), Frames(autopilot, Position) };
        }

        var clock = new MicrosecondClock();
        var link = new UartLink(clock, Frame.BaudRate);
        Board = new Board(_hardware, clock, link, flash);
        link.Open(new Pinout(_hardware.Chip));
        Require(Board.Session.Controller != null, "the gains do not run");
        for (int run = 0; run < MaxWarmUpRuns && Blockers != Reasons.None; run++)
        {
            Run();
        }

        Check();
        Chip.IsHollow = true;
    }

    public Gains Gains { get; }

    private Reasons Blockers => Board.Session.Supervisor.Conditions & ~Reasons.NotEngaged;

    public override void Run()
    {
        SimulatedChip.Current = Chip;
        Board.Session.Controller!.Measure(_linkReadings, 0);
        if (_heartbeat != null)
        {
            Chip.ThirdUart.Arrive(_heartbeat);
        }

        for (int i = 0; i < Repeats; i++)
        {
            if (_positions != null)
            {
                Chip.ThirdUart.Arrive(_positions[i & 1]);
            }

            Tick();
        }
    }

    public void Tick()
    {
        Chip.Pass(Board.Session.Pacer.Deadline - Chip.Micros);
        Board.Poll();
        _hardware.FlushOutputs();
    }

    public override void Check() => Require(Blockers == Reasons.None, "the board is blocked by " + (int)Blockers);

    /// <summary>Those of the next tick in which no garbage is collected.</summary>
    public VendorCalls CountCalls()
    {
        Run();
        Board.Session.Pacer.CollectionMicros = long.MaxValue;
        Tick();
        if (_positions != null)
        {
            Chip.ThirdUart.Arrive(_positions[0]);
        }

        Chip.Calls = new VendorCalls();
        Tick();
        VendorCalls counted = Chip.Calls;
        Chip.Calls = new VendorCalls();
        return counted;
    }

    private byte[] Frames(SimulatedAutopilot autopilot, TestEvents events)
    {
        byte[] buffer = new byte[Mavlink.MaxFrameBytes];
        autopilot.Load(events, _linkReadings);
        byte[] frames = new byte[autopilot.Read(buffer, 0, buffer.Length)];
        Array.Copy(buffer, frames, frames.Length);
        return frames;
    }
}
