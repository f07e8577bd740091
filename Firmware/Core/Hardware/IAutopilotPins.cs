namespace RiskLqr.Firmware;

/// <summary>Pins that can serve a wiring with an autopilot.</summary>
internal interface IAutopilotPins
{
    /// <summary>The autopilot's UART, open. Null if the wiring has no autopilot.</summary>
    ILinkPort? AutopilotPort { get; }
}
