namespace RiskLqr.Shared;

/// <summary>Finds the first thing in a wiring that a chip cannot do. The designer and the board both run it.</summary>
internal sealed class WiringCheck
{
    public const int MinHertz = 20;
    public const int MaxHertz = 100000;

    /// <summary>Up to this frequency the original ESP32's driver overflows at <see cref="WrappingDuty"/>.</summary>
    public const int WrappingHertz = 151;
    public const int WrappingDuty = 8192;

    public WiringProblem Problem;

    /// <summary>The pin that <see cref="Problem"/> is about; an output's first pin if it is about the output.</summary>
    public int Pin = Wiring.NoPin;

    private readonly Pinout _pinout;
    private long _taken;

    public WiringCheck(Wiring wiring, Chip chip, int periodMicros)
    {
        _pinout = new Pinout(chip);
        Require(!wiring.UsesPins() || new Pinout(wiring.Chip).IsS3 == _pinout.IsS3, WiringProblem.OtherChip, Pin);
        CheckSensors(wiring.Sensors);
        foreach (I2cBus bus in wiring.I2cBuses)
        {
            Take(bus.DataPin, WiringProblem.InputOnlyPin);
            Take(bus.ClockPin, WiringProblem.InputOnlyPin);
        }

        foreach (PwmBinding channel in wiring.Channels)
        {
            Take(channel.Pin, WiringProblem.InputOnlyPin);
            Require(channel.Number <= _pinout.PwmChannels, WiringProblem.TooManyChannels, channel.Pin);
        }

        foreach (OutputBinding output in wiring.Outputs)
        {
            if (output.Kind != OutputKind.Autopilot)
            {
                CheckOutput(output, periodMicros);
            }
        }

        if (wiring.Autopilot != null)
        {
            Take(wiring.Autopilot.TransmitPin, WiringProblem.InputOnlyPin);
            Take(wiring.Autopilot.ReceivePin, WiringProblem.NoPullUp);
        }

        TakeIfWired(wiring.EnablePin, WiringProblem.InputOnlyPin);
        TakeIfWired(wiring.HeartbeatPin, WiringProblem.InputOnlyPin);
        TakeIfWired(wiring.ArmSwitchPin, WiringProblem.NoPullUp);
        TakeIfWired(wiring.EmergencyStopPin, WiringProblem.NoPullUp);
    }

    /// <summary>
    /// The slowest PWM that takes every tick's duty at once. The original ESP32 takes one write in each period, so
    /// there the PWM must be faster than the loop by enough to absorb a late tick. Only pulses may be slower.
    /// </summary>
    public static int SlowestHertz(Pinout pinout, int periodMicros) =>
        ((pinout.IsS3 ? 1000000 : 1250000) + periodMicros - 1) / periodMicros;

    private void CheckSensors(SensorBinding[] sensors)
    {
        int encoders = 0;
        foreach (SensorBinding sensor in sensors)
        {
            if (sensor.Kind == SensorKind.Encoder)
            {
                Take(sensor.PinA, WiringProblem.None);
                Take(sensor.PinB, WiringProblem.None);
                Require(++encoders <= _pinout.PulseCounters, WiringProblem.TooManyEncoders, sensor.PinA);
            }
            else if (sensor.Kind == SensorKind.Adc)
            {
                Take(sensor.PinA, WiringProblem.None);
                Require(_pinout.AdcChannel(sensor.PinA) >= 0, WiringProblem.NoAdc, sensor.PinA);
            }
        }
    }

    private void CheckOutput(OutputBinding output, int periodMicros)
    {
        const int Full = OutputBinding.FullDuty;
        int pin = output.PinA;
        int safe = output.SafeDuty;
        Require(output.Hertz >= MinHertz && output.Hertz <= MaxHertz, WiringProblem.FrequencyOutOfRange, pin);

        long highest;
        if (output.Kind == OutputKind.Pulse)
        {
            highest = output.Max;
            Require(output.Min > 0 && highest < Full, WiringProblem.DutyOutOfRange, pin);

            // Some ESCs stop only a little below their range, but a much shorter pulse belongs to another protocol.
            Require(safe == 0 || (safe >= output.Min / 2 && safe <= output.Max), WiringProblem.UnsafeSafeValue, pin);
        }
        else
        {
            Require(output.Hertz >= SlowestHertz(_pinout, periodMicros), WiringProblem.SlowerThanLoop, pin);
            long reverse = -(long)output.Min;
            highest = output.DeadBand + (output.Max > reverse ? output.Max : reverse);
            Require(output.DeadBand >= 0 && highest <= Full, WiringProblem.DutyOutOfRange, pin);
            Require(output.Kind != OutputKind.OneWay || output.Min >= 0, WiringProblem.DutyOutOfRange, pin);

            // Both inputs low coasts and both high brakes; unsynchronised pulses on both could drive the motor.
            bool canBrake = output.ChannelCount == (output.Kind == OutputKind.DirectionBridge ? 3 : 2);
            Require(safe == 0 || (safe == Full && canBrake), WiringProblem.UnsafeSafeValue, pin);
            if (output.Kind == OutputKind.SlowDecayBridge || safe == Full)
            {
                highest = Full;
            }
        }

        Require(_pinout.IsS3 || output.Hertz > WrappingHertz || highest < WrappingDuty, WiringProblem.DutyWraps, pin);
    }

    private void TakeIfWired(int pin, WiringProblem ifInputOnly)
    {
        if (pin != Wiring.NoPin)
        {
            Take(pin, ifInputOnly);
        }
    }

    private void Take(int pin, WiringProblem ifInputOnly)
    {
        WiringProblem reservation = _pinout.Reservation(pin);
        Require(reservation == WiringProblem.None, reservation, pin);
        Require((_taken & (1L << pin)) == 0, WiringProblem.PinUsedTwice, pin);
        Require(ifInputOnly == WiringProblem.None || !_pinout.IsInputOnly(pin), ifInputOnly, pin);
        _taken |= 1L << pin;
    }

    private void Require(bool holds, WiringProblem problem, int pin)
    {
        if (!holds && Problem == WiringProblem.None)
        {
            Problem = problem;
            Pin = pin;
        }
    }
}
