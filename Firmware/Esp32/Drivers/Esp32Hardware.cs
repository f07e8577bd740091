using System;
using System.Threading;
using nanoFramework.Runtime.Native;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

/// <summary>The original ESP32 or the ESP32-S3, told apart by the name of the runtime that is installed.</summary>
internal sealed class Esp32Hardware : IHardware, IHeap
{
    private Esp32Pins? _pins;

    public Chip Chip { get; } = Identify(SystemInfo.TargetName);

    public IPins Connect(Wiring wiring)
    {
        _pins = new Esp32Pins(wiring);
        _pins.Open(new Pinout(Chip));
        return _pins;
    }

    /// <summary>Lowers the enable pin and writes the safe duties.</summary>
    public void MakeSafe() => _pins?.MakeSafe();

    /// <summary>Gives a slow PWM channel the duty that it could not take during the tick. Never waits.</summary>
    public void FlushOutputs()
    {
        if (_pins != null && _pins.Outputs.IsPending)
        {
            _pins.Outputs.Flush();
        }
    }

    /// <summary>Waits until every duty is written, so that a stop is not held up by long work.</summary>
    public void FinishOutputs() => _pins?.Outputs.Finish();

    // Without compaction, which would move every live object.
    public void Collect() => nanoFramework.Runtime.Native.GC.Run(false);

    public void Restart()
    {
        _pins?.Disconnect();

        // This only asks for a reset, which a busy thread would put off for up to a second.
        Power.RebootDevice();
        Thread.Sleep(Timeout.Infinite);
    }

    // A runtime that is not known to leave the memory pins free is taken to use them.
    private static Chip Identify(string target)
    {
        foreach (string other in new[] { "_C3", "_C5", "_C6", "_H2", "_P4", "_S2" })
        {
            if (target.Contains(other))
            {
                throw new NotSupportedException(target + " is neither the original ESP32 nor the S3");
            }
        }

        if (target.Contains("S3"))
        {
            return target == "ESP32_S3_QUAD" ? Chip.Esp32S3 : Chip.Esp32S3Octal;
        }

        // ESP32_BLE_REV3 uses PSRAM where it finds any, though its name does not say so.
        return target.Contains("ESP32_REV") || target == "ESP32_BLE_REV0" ? Chip.Esp32 : Chip.Esp32Psram;
    }
}
