using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device.Bench;

/// <summary>The law as a controller builds it.</summary>
internal sealed class Law : Job
{
    private readonly SignalChain _chain;

    public Law(Gains gains)
    {
        _chain = new SignalChain(gains);
        var random = new SeededNumbers(2);
        for (int j = 0; j < gains.Estimator.Length; j++)
        {
            State[j] = random.Next() >> 12;
        }
    }

    public int[] State => _chain.Signals;

    public int[] Inputs => _chain.Inputs;

    public override void Run()
    {
        AffineMap law = _chain.Law;
        int[] state = State, inputs = Inputs;
        for (int i = 0; i < Repeats; i++)
        {
            law.Apply(state, inputs);
        }
    }
}

/// <summary>The work of <see cref="FloatTick"/>, but with every result kept within its limits.</summary>
internal sealed class Maps(Gains gains) : Job
{
    private readonly SignalChain _chain = new(gains);

    public override void Run()
    {
        SignalChain chain = _chain;
        for (int i = 0; i < Repeats; i++)
        {
            chain.Estimate();
            chain.Control();
            chain.SetApplied(chain.Inputs);
        }
    }
}

/// <summary>
/// From the readings to the duties, with the sensor checks, the switches, the supervisor and the gate.
/// </summary>
internal sealed class Tick(ArmedBoard board) : Job
{
    public override void Run()
    {
        Controller controller = board.Controller;
        controller.KeepAlive();
        for (int i = 0; i < Repeats; i++)
        {
            controller.Tick(Reasons.None);
        }
    }

    public override void Check() => board.CheckArmed();
}

/// <summary>What a tick does besides, while every axis of the setpoint creeps towards its limit.</summary>
internal sealed class MovingSetpointStep : Job
{
    private readonly Setpoint _setpoint;

    public MovingSetpointStep(Gains gains)
    {
        MotionAxis[] axes = gains.Motion!.Axes;
        int[] order = new int[2 * axes.Length];
        for (int i = 0; i < axes.Length; i++)
        {
            order[2 * i] = gains.Estimator[axes[i].State].Max;
            order[(2 * i) + 1] = 1;
        }

        _setpoint = new SignalChain(gains).Setpoint;
        _setpoint.Drive(order, 0);
    }

    public override void Run()
    {
        for (int i = 0; i < Repeats; i++)
        {
            _setpoint.Advance();
        }
    }

    public override void Check() => Require(_setpoint.IsMoving, "the setpoint does not move");
}

/// <summary>One turn of the program's loop in which a tick is due.</summary>
internal sealed class Poll(ArmedBoard board) : Job
{
    public override void Run()
    {
        Board firmware = board.Board;
        Pacer pacer = firmware.Session.Pacer;
        board.Controller.KeepAlive();
        for (int i = 0; i < Repeats; i++)
        {
            board.Now = pacer.Deadline;
            firmware.Poll();
        }
    }

    public override void Check() => board.CheckArmed();
}

/// <summary>Gathers a record, frames it with its CRC and hands it to the port.</summary>
internal sealed class Telemetry : Job
{
    private readonly ArmedBoard _board;
    private readonly HostLink _link;
    private readonly Reporter _reporter;

    public Telemetry(ArmedBoard board)
    {
        _board = board;
        _link = new HostLink(board);
        _reporter = new Reporter(_link);
        _reporter.Subscribe(1);
    }

    public override void Run()
    {
        Controller controller = _board.Controller;
        HostLink link = _link;
        Reporter reporter = _reporter;
        _board.LastWriteBytes = 0;
        for (int tick = 0; tick < Repeats; tick++)
        {
            reporter.Report(controller, tick, 0, true);
            link.Flush();
        }
    }

    public override void Check() =>
        Require(_reporter.Dropped == 0 && _board.LastWriteBytes > 0, "records were dropped");
}
