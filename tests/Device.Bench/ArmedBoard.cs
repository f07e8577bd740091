using System;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device.Bench;

/// <summary>
/// A board that was given its gains over the link, restarted and armed. Its drivers do next to nothing: the real ones
/// need a chip, and a float loop would need them too.
/// </summary>
internal sealed class ArmedBoard : IHardware, IPins, IClock, ILinkPort
{
    public readonly Board Board;
    public readonly Controller Controller;
    public long Now;
    public int LastWriteBytes;

    /// <summary>Every encoder moves in every tick.</summary>
    private readonly int[] _wobble = { 3, -2, 1, -3, 2, -1 };
    private int _phase;

    public ArmedBoard(int[] gains)
    {
        var flash = new FakeHardware();
        Job.Require(new FakeHost(flash).Upload(gains) == Outcome.Done, "the gains were refused");
        Board = new Board(this, this, this, flash);
        Controller = Board.Session.Controller!;
        for (int tick = 0; tick < 100 + Gains.SettleTicks; tick++)
        {
            Now = Board.Session.Pacer.Deadline;
            Board.Poll();
        }

        Board.Session.Raise(SupervisorEvent.Arm);
        CheckArmed();
    }

    public Gains Gains => Controller.Gains;

    public Chip Chip => Chip.Esp32;

    public int FailedSensor => -1;

    public II2cPort? I2c => null;

    public void CheckArmed() => Job.Require(Controller.Supervisor.IsArmed, "the board is not armed");

    public IPins Connect(Wiring wiring) => this;

    public void Restart() => throw new NotSupportedException();

    public long Micros() => Now;

    public int Read(byte[] buffer, int offset, int count) => 0;

    public int Write(byte[] buffer, int offset, int count) => LastWriteBytes = count;

    public Reasons ReadSensors(int[] readings)
    {
        Array.Copy(_wobble, _phase ^= 3, readings, 0, 3);
        return Reasons.None;
    }

    public void ZeroEncoders() => throw new NotSupportedException();

    public bool IsArmSwitchOn() => false;

    public bool IsEmergencyStopPressed() => false;

    public void WriteDuties(int[] duties)
    {
    }

    public void SetEnable(bool high)
    {
    }

    public void ToggleHeartbeat()
    {
    }
}
