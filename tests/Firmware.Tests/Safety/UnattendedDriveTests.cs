using RiskLqr.Compiler;
using static RiskLqr.Firmware.Tests.Pendulum;

namespace RiskLqr.Firmware.Tests;

/// <summary>A board that its switch has armed stays armed without a host, but must not drive on without one.</summary>
public class UnattendedDriveTests
{
    private const int Second = 200;

    private static readonly GainsFile File = Designed(A, B, C, [100, 2, 0.26, 10]).With(robot => robot with
    {
        Safety = new Safety { ArmSwitchPin = 25 },
        MoveLimits = [new MoveLimit(0, 0.01, 0.1)],
    }).Compile().File;

    private static readonly int Target = File.Gains.Estimator[0].Max / 2, Speed = File.Gains.Motion!.Axes[0].MaxSpeed;
    private static readonly int Timeout = File.Gains.LinkTimeoutTicks;

    private readonly TestBench _bench = new(File.Gains);

    public UnattendedDriveTests()
    {
        Run(4 * Second, TestEvents.None);
        Run(Second, TestEvents.SwitchOn);
    }

    [Fact]
    public void A_drive_brakes_after_the_link_timeout_and_the_board_stays_armed()
    {
        for (int drive = 0; drive < 2; drive++)
        {
            Assert.Equal(Outcome.Done, _bench.Controller.Drive([Target, Speed], 0));
            Assert.Equal(Speed, Run(Timeout, TestEvents.SwitchOn));
            Assert.Equal(0, Run(Second / 5, TestEvents.SwitchOn));
            Assert.Equal(ArmState.ArmedBySwitch, _bench.Controller.Supervisor.State);
        }
    }

    [Fact]
    public void Keep_alives_keep_it_going()
    {
        _bench.Controller.Drive([Target, Speed], 0);

        Assert.Equal(Speed, Run(3 * Timeout, TestEvents.SwitchOn | TestEvents.KeepAlive));
    }

    // The axis may be a motor's speed on its way down to zero.
    [Fact]
    public void A_move_at_the_usual_speed_is_not_left_half_way()
    {
        _bench.Controller.Drive([Target, Motion.AsUsual], 0);

        Assert.Equal(Speed, Run(3 * Timeout, TestEvents.SwitchOn));
    }

    /// <summary>Returns the setpoint's speed.</summary>
    private int Run(int ticks, TestEvents events)
    {
        for (int tick = 0; tick < ticks; tick++)
        {
            _bench.Load([tick, (int)(events | TestEvents.Measured), 0, 0], 0);
            _bench.Controller.Tick(Reasons.None);
        }

        int[] signals = new int[Motion.SignalsPerAxis];
        _bench.Controller.WriteSetpoint(signals, 0);
        return signals[1];
    }
}
