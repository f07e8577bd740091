using nanoFramework.TestFramework;
using RiskLqr.Device.Recordings;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device;

/// <summary>
/// Plays back what a PC said to a board while it simulated each example: settling, arming, a step of the setpoint,
/// and a link that falls silent. Every reply, with its estimate, inputs, duties and flags, must be the recorded one.
/// </summary>
[TestClass]
internal static class RecordedRunTests
{
    public const int ArmedTicks = 120;

    [TestMethod]
    public static void The_paper_example_runs_as_on_the_pc() => Replay(Paper.Gains(), Paper.Exchanges());

    [TestMethod]
    public static void The_gust_example_runs_as_on_the_pc() => Replay(Gust1d.Gains(), Gust1d.Exchanges());

    [TestMethod]
    public static void The_omni_robot_runs_as_on_the_pc_through_both_saturations() => Assert.AreEqual(
        (int)(Saturation.Input | Saturation.Output), (int)Replay(OmniRobot.Gains(), OmniRobot.Exchanges()));

    [TestMethod]
    public static void The_drone_runs_as_on_the_pc() => Replay(DronePosition.Gains(), DronePosition.Exchanges());

    [TestMethod]
    public static void The_drone_with_an_autopilot_runs_as_on_the_pc() =>
        Replay(DroneMavlink.Gains(), DroneMavlink.Exchanges(), Reasons.StaleSensor | Reasons.NoPosition);

    [TestMethod]
    public static void The_balancer_runs_as_on_the_pc() => Replay(Balancer.Gains(), Balancer.Exchanges());

    /// <summary>Returns all that saturated during the run.</summary>
    /// <param name="exchanges">For each: the message, its payload's length, its payload, its reply's CRC-32.</param>
    private static Saturation Replay(int[] gains, int[] exchanges, Reasons end = Reasons.LinkLoss)
    {
        var host = new FakeHost(new FakeHardware());
        Assert.AreEqual((int)Outcome.Done, (int)host.BeginLockstep(gains));
        TestBench bench = host.Board.Session.Bench!;

        int[] record = new int[Frame.MaxWords];
        int armedTicks = 0, flags = 0;
        for (int at = 0; at < exchanges.Length;)
        {
            var message = (Message)exchanges[at++];
            int length = exchanges[at++];
            int[] reply = host.Ask(message, SampleGains.Slice(exchanges, at, length));
            at += length;

            Assert.AreEqual(exchanges[at++], Crc32.Of(reply, reply.Length), "the reply at step " + bench.Step);
            armedTicks += bench.Controller.Supervisor.IsArmed ? 1 : 0;
            bench.Controller.WriteRecord(record, 0);
            flags |= record[TickRecord.State];
        }

        Assert.IsTrue(armedTicks >= ArmedTicks, "the run was armed");
        Assert.AreEqual((int)end, (int)bench.Controller.Supervisor.LastFault);
        return (Saturation)(flags >> 8);
    }
}
