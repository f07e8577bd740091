using System;

namespace RiskLqr.Firmware;

/// <summary>Sends MAVLink 2 messages. It never waits: a frame that finds no room is dropped whole.</summary>
internal sealed class MavlinkWriter(ILinkPort port, int componentId)
{
    /// <summary>Few frames, so that none can be old by the time that it is sent.</summary>
    private const int OutboxBytes = 192;
    private const int At = Mavlink.HeaderBytes;
    private const int Version = 3;
    private const int Active = 4;
    private const int SetMessageInterval = 511;
    private const int LocalFrame = 1;

    public int SystemId = 1;

    private readonly byte[] _frame = new byte[Mavlink.HeaderBytes + Mavlink.MaxPayloadBytes + Mavlink.CrcBytes];
    private readonly byte[] _outbox = new byte[OutboxBytes];
    private int _waiting;
    private int _sequence;

    public void Heartbeat(int type, int autopilot, int baseMode, int customMode, int status = Active)
    {
        Put(0, customMode);
        Put(4, type | (autopilot << 8) | (baseMode << 16) | (status << 24));
        Put(8, Version);
        Send(Mavlink.Heartbeat, 9);
    }

    /// <param name="motion">x, y and z in mm, then their rates in mm/s.</param>
    public void LocalPosition(int milliseconds, int[] motion)
    {
        Put(0, milliseconds);
        for (int i = 0; i < motion.Length; i++)
        {
            Put(4 + (4 * i), Mavlink.FromThousandths(motion[i]));
        }

        Send(Mavlink.LocalPosition, 28);
    }

    /// <summary>Asks the autopilot of <see cref="SystemId"/> to send a message at this interval.</summary>
    public void RequestInterval(int message, int micros)
    {
        Put(0, Mavlink.FromThousandths(message * 1000L));
        Put(4, Mavlink.FromThousandths(micros * 1000L));
        Put(28, SetMessageInterval | (SystemId << 16) | (Mavlink.AutopilotComponent << 24));
        Send(Mavlink.CommandLong, 33);
    }

    /// <summary>To the autopilot of <see cref="SystemId"/>: z in mm, and accelerations in mm/s².</summary>
    /// <param name="mask">A set bit tells it to ignore a field.</param>
    public void PositionTarget(int milliseconds, int mask, int z, int north, int east, int down = 0)
    {
        Put(0, milliseconds);
        Put(12, Mavlink.FromThousandths(z));
        Put(28, Mavlink.FromThousandths(north));
        Put(32, Mavlink.FromThousandths(east));
        Put(36, Mavlink.FromThousandths(down));
        Put(48, mask | (SystemId << 16) | (Mavlink.AutopilotComponent << 24));
        _frame[At + 52] = LocalFrame;
        Send(Mavlink.PositionTarget, 53);
    }

    /// <summary>Hands the port as much as it takes of the frames that wait.</summary>
    public void Flush()
    {
        if (_waiting != 0)
        {
            int taken = port.Write(_outbox, 0, _waiting);
            _waiting -= taken;
            if (_waiting != 0)
            {
                Array.Copy(_outbox, taken, _outbox, 0, _waiting);
            }
        }
    }

    private void Put(int offset, int word)
    {
        byte[] frame = _frame;
        frame[offset + At] = (byte)word;
        frame[offset + (At + 1)] = (byte)(word >> 8);
        frame[offset + (At + 2)] = (byte)(word >> 16);
        frame[offset + (At + 3)] = (byte)(word >> 24);
    }

    private void Send(int message, int length)
    {
        byte[] frame = _frame;
        while (length > 1 && frame[At + length - 1] == 0)
        {
            length--;
        }

        frame[0] = Mavlink.Start;
        frame[1] = (byte)length;
        frame[4] = (byte)_sequence++;
        frame[5] = (byte)SystemId;
        frame[6] = (byte)componentId;
        frame[7] = (byte)message;
        int crc = Mavlink.Crc(frame, 0, Mavlink.CrcExtra(message));
        frame[At + length] = (byte)crc;
        frame[At + length + 1] = (byte)(crc >> 8);
        length += At + Mavlink.CrcBytes;
        if (_waiting + length <= OutboxBytes)
        {
            Array.Copy(frame, 0, _outbox, _waiting, length);
            _waiting += length;
        }

        Array.Clear(frame, 0, length);
    }
}
