using RiskLqr.Compiler;

namespace RiskLqr.Firmware.Tests;

/// <summary>A whole board, seen only through its pins and its link.</summary>
internal sealed class Workbench(Machine machine)
{
    /// <summary>More than any sample's estimate or timing needs before the board may arm.</summary>
    public const int WarmUpTicks = 200;

    private int _sequence;

    public static GainsFile Cart { get; } = Sample.Cart.Compile().File;

    public static GainsFile Flyer { get; } = Sample.Flyer.Compile().File;

    public Machine Machine { get; } = machine;

    public Board Board { get; } = new(machine, machine, machine, machine);

    public WatchedPins Pins => Machine.Pins;

    /// <summary>The payloads of the records that came unasked.</summary>
    public List<int[]> Records { get; } = [];

    /// <summary>Whether each tick is preceded by a keep-alive, and by a measurement of the origin.</summary>
    public bool SendsHeartbeats { get; set; } = true;

    public bool SendsMeasurements { get; set; } = true;

    public int Ticket => Status(StatusField.Ticket);

    public ArmState State => (ArmState)Status(StatusField.State);

    public Reasons Blockers => (Reasons)Status(StatusField.Blockers);

    public Reasons LastFault => (Reasons)Status(StatusField.LastFault);

    public static Workbench Ready(GainsFile gains)
    {
        var bench = new Workbench(new Machine());
        Assert.Equal(Outcome.Done, bench.Store(gains));
        bench.Run(WarmUpTicks);
        return bench;
    }

    public static Workbench Armed(GainsFile gains)
    {
        Workbench bench = Ready(gains);
        Assert.Equal(Outcome.Done, bench.Arm());
        bench.Run(1);
        Assert.True(bench.Pins.Levels.Enable);
        return bench;
    }

    public static byte[] Encode(Message message, int sequence, params int[] payload)
    {
        byte[] bytes = new byte[Frame.ByteCount(payload.Length)];
        Frame.Encode(message, sequence, [0, 0, .. payload, 0], payload.Length, bytes, 0);
        return bytes;
    }

    /// <summary>A board that boots from what this one has saved.</summary>
    public Workbench Reboot() => new(new Machine { Slots = [.. Machine.Slots], Now = Machine.Now });

    /// <summary>Returns the reply's payload, or null if there was none.</summary>
    public int[]? Send(Message message, params int[] payload) => Deliver(Encode(message, ++_sequence, payload));

    public int[]? Deliver(byte[] bytes)
    {
        Machine.Arrive(bytes);
        Board.Poll();
        int[]? reply = null;
        for (FrameReader sent = Machine.Sent; sent.TryRead(false);)
        {
            int[] payload = sent.Words[Frame.Payload..(Frame.Payload + sent.PayloadWords)];
            if (sent.Message == Message.Telemetry)
            {
                Records.Add(payload);
            }
            else
            {
                reply = payload;
            }
        }

        return reply;
    }

    public Outcome Request(Message message, params int[] payload) => (Outcome)Send(message, payload)![0];

    public int Status(StatusField field) => Send(Message.GetStatus)![(int)field];

    public Outcome Arm() => Request(Message.Arm, Ticket, Status(StatusField.GainsCrc));

    public void Upload(int[] file)
    {
        Send(Message.BeginUpload, file.Length);
        foreach ((int i, int[] chunk) in file.Chunk(64).Index())
        {
            Send(Message.UploadWords, [64 * i, .. chunk]);
        }
    }

    public Outcome Store(GainsFile gains)
    {
        Upload(gains.Gains.File);
        return Request(Message.StoreGains, gains.Gains.Crc);
    }

    public void Run(int ticks)
    {
        for (int i = 0; i < ticks; i++)
        {
            if (SendsHeartbeats)
            {
                Send(Message.KeepAlive, Ticket);
            }

            if (SendsMeasurements && Board.Session.Controller is { LinkSensorCount: > 0 and int sensors })
            {
                Send(Message.Measure, new int[sensors]);
            }

            long deadline = Board.Session.Pacer.Deadline;
            Machine.Now = deadline == long.MaxValue ? Machine.Now + 20_000 : Math.Max(Machine.Now, deadline);
            Deliver([]);
        }
    }

    /// <summary>How many ticks pass until the pins are safe.</summary>
    public int TicksUntilSafe()
    {
        int ticks = 0;
        for (; ticks < 1000 && !Pins.AreSafe; ticks++)
        {
            Run(1);
        }

        return ticks;
    }
}
