using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Sends the records of ticks. One that finds no time or no room is dropped and counted, never waited for.
/// </summary>
internal sealed class Reporter(HostLink link)
{
    private const int LapseMicros = 3000000;

    /// <summary>Wraps.</summary>
    public int Dropped;

    /// <summary>0 while nobody listens. Only this class writes it.</summary>
    public int TicksPerRecord;

    private int _ticksUntilRecord;

    public void Subscribe(int ticksPerRecord)
    {
        TicksPerRecord = ticksPerRecord;
        _ticksUntilRecord = 1;
    }

    public void Report(Controller controller, int tick, long now, bool hasTime)
    {
        if (TicksPerRecord == 0 || --_ticksUntilRecord != 0)
        {
            return;
        }

        _ticksUntilRecord = TicksPerRecord;
        if (now - link.LastFrameMicros > LapseMicros)
        {
            TicksPerRecord = 0;
        }
        else if (Admits(hasTime))
        {
            link.Outgoing[RecordFramer.TickAt] = tick;
            link.Outgoing[RecordFramer.DroppedAt] = Dropped;
            link.SendRecord(
                controller.WriteSetpoint(link.Outgoing, controller.WriteRecord(link.Outgoing, RecordFramer.RecordAt)));
        }
    }

    public void Report(TestBench bench, int tick, bool hasTime)
    {
        if (Admits(hasTime))
        {
            link.Send(Message.TestResult, tick, bench.WriteResult(tick, link.Outgoing, Frame.Payload));
        }
    }

    private bool Admits(bool hasTime)
    {
        if (hasTime && link.HasRoomForRecord)
        {
            return true;
        }

        Dropped++;
        return false;
    }
}
