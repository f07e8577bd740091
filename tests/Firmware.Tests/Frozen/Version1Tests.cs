using RiskLqr.Compiler;

namespace RiskLqr.Firmware.Tests;

/// <summary>
/// What users have stored and programmed against. Never write these samples again: add new ones for a new version. The
/// expected numbers were worked out from the docs by a separate reader.
/// </summary>
public class Version1Tests
{
    [Fact]
    public void A_gains_file_opens_whole()
    {
        var file = GainsFile.Open(Frozen("cart-v1.rlqr"));

        Assert.Equal(("cart", 100, 0.02), (file.Description.Name, file.Description.Mu, file.SampleTime));
        Assert.Equal(new ScaledSignal("wheel", "m", new Scale(1e-4, 0)), Assert.Single(file.Description.Sensors));
        Assert.Equal(["motor"], file.Description.Outputs);
        Assert.Equal([2.1224626323146367e-07], file.Description.ErrorBounds);
        Gains gains = file.Gains;
        Assert.Equal(
            (25, 13, 12, 3), (gains.LinkTimeoutTicks, gains.SensorTimeoutTicks, gains.SettleTicks, gains.MaxOverruns));
        Wiring wiring = gains.Wiring;
        Assert.Equal(
            (4, 23, 25, 26), (wiring.EnablePin, wiring.HeartbeatPin, wiring.ArmSwitchPin, wiring.EmergencyStopPin));
        SensorBinding wheel = wiring.Sensors[0];
        Assert.Equal(
            [1, 34, 35, -20_000, 20_000, 1000, 1, 25, 0],
            [
                (int)wheel.Kind, wheel.PinA, wheel.PinB, wheel.Min, wheel.Max,
                wheel.MaxStep, wheel.Glitches, wheel.StuckTicks, wheel.DrivenBy,
            ]);
    }

    [Fact]
    public void A_gains_file_drives_the_same_duties()
    {
        var bench = Workbench.Ready(GainsFile.Open(Frozen("cart-v1.rlqr")));
        bench.Arm();
        List<int> duties = [];

        foreach (int reading in new[] { 0, 40, 90, -30, -150 })
        {
            bench.Pins.Levels.Readings[0] = reading;
            bench.Run(1);
            duties.AddRange(bench.Pins.Levels.Duties);
        }

        Assert.Equal([0, 1620, 0, 2143, 0, 2891, 0, 792, 2564, 0], duties);
    }

    [Fact]
    public void A_saved_slot_boots_and_drives_the_same_duties()
    {
        var bench = new Workbench(new Machine { Slots = [null, Frozen("flyer-v1.slot")] });
        bench.Run(200);
        bench.Arm();
        bench.SendsMeasurements = false;
        List<int> duties = [];

        foreach (int reading in new[] { 0, 400_000, 900_000, -300_000 })
        {
            bench.Send(Message.Measure, reading, -2 * reading);
            bench.Run(1);
            duties.AddRange(bench.Pins.Levels.Duties);
        }

        Assert.Equal(0x465AE152, bench.Status(StatusField.GainsCrc));
        Assert.Equal([1474, 1476, 1476, 1467, 1480, 1454, 1479, 1462], duties);
    }

    [Theory]
    [InlineData("A55A0105341200FFC82B7F4E", "A55A0180341203FC0000000000000000030000000DA7EE04")]
    [InlineData("A55A010F020002FD0000000002000000490FB7AB", "A55A0182020003FC00000000524C515201000000D7511F25")]
    public void A_request_gets_the_same_bytes_in_reply(string request, string reply)
    {
        var machine = new Machine { Slots = [Frozen("flyer-v1.slot"), null] };
        machine.Arrive(Convert.FromHexString(request));

        new Workbench(machine).Board.Poll();

        Assert.Equal(reply, Convert.ToHexString(machine.Sent.Buffer, 0, machine.Sent.End));
    }

    [Theory]
    [InlineData(typeof(Message), 1, "GetStatus Arm KeepAlive Disarm EmergencyStop ClearFault SetSetpoint Measure "
        + "Subscribe ZeroEncoders Restart BeginUpload UploadWords StoreGains ReadGains BeginTest TestStep "
        + "TestSetpoint EndTest Drive")]
    [InlineData(typeof(Message), 128, "Answer Status GainsWords Telemetry TestResult")]
    [InlineData(typeof(Outcome), 0, "Done WrongVersion UnknownMessage BadPayload StaleTicket RefusedWhileArmed "
        + "NotArmed Blocked OtherGains BadGains BadWiring StorageFailed OutOfOrder SetpointBeyondLimits "
        + "SetpointNotAtRest NoTestRunning")]
    [InlineData(typeof(StatusField), 0, "FirmwareVersion Chip State Ticket Blockers LastFault FaultySensor GainsCrc "
        + "GainsWords TestMode PeriodMicros Tick LastTickMicros WorstTickMicros WorstJitterMicros Overruns "
        + "DroppedTelemetry DamagedFrames")]
    [InlineData(typeof(ArmState), 0, "Disarmed ArmedByHost ArmedBySwitch Faulted")]
    [InlineData(typeof(Reasons), 0, "LinkLoss StaleSensor StuckSensor ImplausibleSensor StateLimit Overruns "
        + "EmergencyStop Exception FaultLatched NoGains Settling MeasuringTiming TooSlow RestartNeeded "
        + "HardwareFailed TestRunning SwitchLeftOn")]
    [InlineData(typeof(TestEvents), 0, "KeepAlive Measured ClearFault Arm Disarm EmergencyStop SwitchOn StopPressed")]
    [InlineData(typeof(Saturation), 0, "State Input Output")]
    [InlineData(typeof(GainsProblem), 1, "NotAGainsFile UnknownVersion WrongLength WrongCrc UnknownSection "
        + "WrongSectionLength ValueOutOfRange CouldOverflow")]
    [InlineData(typeof(WiringProblem), 1, "OtherChip NoSuchPin MemoryPin StrappingPin DebuggerPin LinkPin "
        + "PinUsedTwice InputOnlyPin NoPullUp NoAdc TooManyEncoders TooManyChannels FrequencyOutOfRange "
        + "SlowerThanLoop DutyOutOfRange DutyWraps UnsafeSafeValue")]
    public void The_links_numbers_keep_their_meaning(Type numbers, int first, string names)
    {
        bool areBits = numbers.IsDefined(typeof(FlagsAttribute), false);

        IEnumerable<string?> found = names.Split(' ')
            .Select((_, i) => Enum.GetName(numbers, areBits ? 1 << (first + i) : first + i));

        Assert.Equal(names, string.Join(' ', found));
    }

    private static byte[] Frozen(string name) =>
        File.ReadAllBytes(Repository.PathOf($"tests/Firmware.Tests/Frozen/{name}"));
}
