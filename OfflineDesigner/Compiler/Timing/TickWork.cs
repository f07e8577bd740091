using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>
/// The work in one tick of a board that is ready to arm, drivers included. That is the tick by which a board judges
/// its rate. The benchmarks compile this file for nanoCLR, and print what it predicts beside what they measure.
/// </summary>
internal sealed class TickWork
{
    /// <summary>
    /// The costs are in microseconds on a PC where plain float loops take this long for the omni robot's three maps.
    /// </summary>
    public const double BaselineMicros = 15;

    private const double PerTick = 6.3, PerSensor = 0.62, PerOutput = 0.3, PerSwitch = 0.45, PerArmingState = 0.13;
    private const double PerMap = 0.16, PerRow = 0.2, PerProduct = 0.028, PerLoad = 0.04;
    private const double PerEncoder = 0.95, PerPwmChannel = 0.62, PerPwmRate = 1.1;
    private const double PerCondition = 1.5, PerI2cWord = 3, PerI2cDevice = 6.8, ForAutopilot = 42;

    /// <summary>On a wire: the device's address twice and its register, and nine clocks for each byte.</summary>
    private const int I2cOverheadBytes = 3, ClocksPerByte = 9;

    /// <summary>The time in the firmware's own code.</summary>
    public readonly double ManagedMicros;

    /// <summary>Calls that only read a register or a variable: the clock, the UARTs and the heartbeat.</summary>
    public readonly int QuickCalls;

    /// <summary>Calls that go through ESP-IDF's drivers: PWM and the ADC.</summary>
    public readonly int DriverCalls;

    /// <summary>Calls that allocate as well: encoders, switches and I2C.</summary>
    public readonly int AllocatingCalls;

    /// <summary>The time that I2C transfers spend on their wires, which is the same on every chip.</summary>
    public readonly double WireMicros;

    public TickWork(Gains gains)
    {
        Wiring wiring = gains.Wiring;
        int switches = Count(wiring.ArmSwitchPin) + Count(wiring.EmergencyStopPin);
        ManagedMicros = PerTick + (PerSwitch * switches) + (PerOutput * wiring.Outputs.Length)
            + (gains.ArmingWindow == null ? 0 : PerArmingState * gains.PlantStates)
            + Cost(new MapPlan(gains.HeldEstimator ?? gains.Estimator, 0, true, gains.Estimator))
            + Cost(new MapPlan(gains.Law, 0, false)) + Cost(new MapPlan(gains.Mixer, 0, false));
        AllocatingCalls = switches + wiring.I2cDevices.Length;

        // The clock before and after the tick and for the outputs, and a look at the link.
        QuickCalls = 4 + Count(wiring.HeartbeatPin);
        foreach (SensorBinding sensor in wiring.Sensors)
        {
            ManagedMicros += PerSensor + (sensor.Kind == SensorKind.Encoder ? PerEncoder : 0)
                + (sensor.IsConditioned ? PerCondition : 0) + (sensor.Word == null ? 0 : PerI2cWord);
            AllocatingCalls += sensor.Kind == SensorKind.Encoder ? 1 : 0;
            DriverCalls += sensor.Kind == SensorKind.Adc ? 1 : 0;
        }

        for (int i = 0; i < wiring.Channels.Length; i++)
        {
            if (wiring.Channels[i].Number != PwmBinding.DirectionPin)
            {
                // The channels of one rate are written together, and the clock is read after them.
                bool isNewRate = IsFirstAtItsRate(wiring.Channels, i);
                ManagedMicros += PerPwmChannel + (isNewRate ? PerPwmRate : 0);
                QuickCalls += isNewRate ? 1 : 0;
                DriverCalls++;
            }
        }

        foreach (I2cBinding device in wiring.I2cDevices)
        {
            ManagedMicros += PerI2cDevice;
            WireMicros += 1e6 * ClocksPerByte * (I2cOverheadBytes + device.BurstBytes)
                / wiring.I2cBuses[device.Bus].Hertz;
        }

        if (wiring.Autopilot != null)
        {
            // One position comes and one setpoint goes: a look, a read, and a write between two readings of the clock.
            ManagedMicros += ForAutopilot;
            QuickCalls += 5;
        }
    }

    private static int Count(int pin) => pin == Wiring.NoPin ? 0 : 1;

    private static bool IsFirstAtItsRate(PwmBinding[] channels, int index)
    {
        int first = 0;
        while (channels[first].Number == PwmBinding.DirectionPin || channels[first].Hertz != channels[index].Hertz)
        {
            first++;
        }

        return first == index;
    }

    /// <summary>A map of more than twelve columns goes over its rows once for each twelve.</summary>
    private static double Cost(MapPlan plan)
    {
        int rows = plan.Rows.Length;
        int passes = (plan.Width + UnrolledRow.Width - 1) / UnrolledRow.Width;
        int loads = plan.Width * (plan.Groups == null ? 1 : plan.GroupCount);
        return rows == 0 ? 0
            : (passes * (PerMap + (rows * PerRow))) + (rows * plan.Width * PerProduct) + (loads * PerLoad);
    }
}
