using RiskLqr.Compiler;
using RiskLqr.Device.Bench;
using RiskLqr.Device.Doubles;
using RiskLqr.Device.Recordings;
using RiskLqr.Shared;

namespace RiskLqr.Device.Tests;

/// <summary>The benchmarks need the interpreter. Their jobs run here untimed, so that they cannot go stale.</summary>
public sealed class BenchTests
{
    [Theory]
    [InlineData(4, 2, false)]
    [InlineData(12, 4, false)]
    [InlineData(12, 4, true)]
    public void The_float_loops_compute_the_same_law_as_the_firmware(int states, int inputs, bool isTuned)
    {
        Gains gains = GainsReader.Read(GeneratedGains.File(states, inputs));
        var law = new Law(gains);
        var floats = new FloatLaw(gains, law.State, isTuned);

        law.Run();
        floats.Run();

        Xunit.Assert.DoesNotContain(0, law.Inputs[..inputs]);
        Xunit.Assert.All(floats.Inputs, (input, i) => Xunit.Assert.Equal(law.Inputs[i], input, tolerance: 1.1));
    }

    [Fact]
    public void The_cost_model_counts_the_vendor_calls_that_the_drivers_make()
    {
        int[][] files = [OmniRobot.Gains(), Balancer.Gains(), DroneMavlink.Gains(), GeneratedGains.File(6, 3, 3, 3, 3)];
        foreach (WiredBoard board in files.Select(file => new WiredBoard(file)))
        {
            VendorCalls made = board.CountCalls();
            var work = new TickWork(board.Gains);

            Xunit.Assert.Equal(
                (made.Clock + made.Uart + made.Toggles,
                    made.PwmWrites + made.AdcReads,
                    made.PinReads + made.CounterReads + made.I2cTransfers),
                (work.QuickCalls, work.DriverCalls, work.AllocatingCalls));
        }
    }

    [Fact]
    public void The_timed_board_stays_armed_and_sends_whole_records()
    {
        var board = new ArmedBoard(OmniRobot.Gains());

        foreach (Job job in new Job[] { new Tick(board), new Poll(board), new Telemetry(board) })
        {
            job.Run();
            job.Run();
        }

        Gains gains = board.Gains;
        int signals = gains.Estimator.Length + gains.Law.Length + gains.Wiring.Sensors.Length;
        Assert.IsTrue(board.Controller.Supervisor.IsArmed);
        Assert.AreEqual(Frame.ByteCount(2 + TickRecord.Signals + signals), board.LastWriteBytes);
    }
}
