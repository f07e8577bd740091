using RiskLqr.Shared;

namespace RiskLqr.Compiler;

internal static class AutopilotWriter
{
    public static void Write(SectionWriter file, AutopilotBinding autopilot)
    {
        file.Add(autopilot.TransmitPin, autopilot.ReceivePin, autopilot.BaudRate, autopilot.SystemId);
        file.Add(autopilot.PositionMicros, autopilot.MaxJump, autopilot.NorthOutput, autopilot.EastOutput);
        file.Add(autopilot.Sensors);
    }
}
