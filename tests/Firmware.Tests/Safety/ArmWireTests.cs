namespace RiskLqr.Firmware.Tests;

/// <summary>Spikes on the arm switch's wire, in loops from 1 kHz down to one tick in two seconds.</summary>
public class ArmWireTests
{
    private const int Long = 1000;

    private readonly Supervisor _supervisor = new();

    public ArmWireTests() => _supervisor.Observe(Reasons.None, -1);

    public static TheoryData<int> Periods => [1000, 10_000, 20_000, 50_000, 100_000, 500_000, 2_000_000];

    [Theory]
    [MemberData(nameof(Periods))]
    public void One_closed_sample_neither_arms_nor_clears_a_fault(int period)
    {
        var wire = new ArmSwitch(period);
        Hold(wire, (false, Long), (true, 1));
        Assert.Equal(ArmState.Disarmed, _supervisor.State);

        _supervisor.Raise(SupervisorEvent.EmergencyStop);
        Hold(wire, (false, Long), (true, 1), (false, Long));
        Assert.Equal(ArmState.Faulted, _supervisor.State);
    }

    [Theory]
    [MemberData(nameof(Periods))]
    public void One_open_sample_disarms_but_neither_arms_again_nor_clears_a_fault(int period)
    {
        var wire = new ArmSwitch(period);
        Hold(wire, (false, Long), (true, Long));
        Assert.Equal(ArmState.ArmedBySwitch, _supervisor.State);
        Hold(wire, (false, 1), (true, Long));
        Assert.Equal(ArmState.Disarmed, _supervisor.State);

        _supervisor.Raise(SupervisorEvent.EmergencyStop);
        Hold(wire, (false, 1), (true, Long));
        Assert.Equal(ArmState.Faulted, _supervisor.State);
    }

    [Theory]
    [MemberData(nameof(Periods))]
    public void A_hand_clears_a_fault_though_the_contact_bounces(int period)
    {
        var wire = new ArmSwitch(period);
        Hold(wire, (true, Long));
        _supervisor.Raise(SupervisorEvent.EmergencyStop);

        Hold(wire, (false, 1), (true, 1), (false, Long));

        Assert.Equal(ArmState.Disarmed, _supervisor.State);
    }

    [Fact]
    public void A_stop_that_comes_just_after_the_switch_opened_stays_latched()
    {
        var wire = new ArmSwitch(10_000);
        Hold(wire, (true, Long), (false, 1));

        _supervisor.Raise(SupervisorEvent.EmergencyStop);
        Hold(wire, (false, Long));

        Assert.Equal(ArmState.Faulted, _supervisor.State);
    }

    private void Hold(ArmSwitch wire, params (bool IsClosed, int Ticks)[] levels)
    {
        foreach (bool isClosed in levels.SelectMany(level => Enumerable.Repeat(level.IsClosed, level.Ticks)))
        {
            wire.Sample(isClosed, _supervisor);
        }
    }
}
