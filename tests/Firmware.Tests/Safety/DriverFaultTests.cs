namespace RiskLqr.Firmware.Tests;

public class DriverFaultTests
{
    private const Reasons Fault = Reasons.StaleSensor | (Reasons)(1 << 30);

    [Fact]
    public void A_drivers_fault_stops_the_motors_in_that_tick_and_keeps_its_detail_and_culprit()
    {
        Workbench bench = Workbench.Armed(Workbench.Flyer);
        (bench.Pins.Levels.SensorFault, bench.Pins.Levels.FailedSensor) = (Fault, 1);

        Assert.Equal(1, bench.TicksUntilSafe());
        Assert.Equal((Fault, 1), (bench.LastFault, bench.Status(StatusField.FaultySensor)));
    }

    [Fact]
    public void A_drivers_fault_blocks_arming_until_the_estimate_has_settled_again()
    {
        Workbench bench = Workbench.Ready(Workbench.Flyer);
        bench.Pins.Levels.SensorFault = Fault;
        bench.Run(1);
        Assert.Equal(Fault | Reasons.Settling, bench.Blockers);

        bench.Pins.Levels.SensorFault = Reasons.None;
        bench.Run(Workbench.Flyer.Gains.SettleTicks);

        Assert.Equal(Outcome.Done, bench.Arm());
    }
}
