using System.Text.Json;
using RiskLqr.Compiler;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>The autopilot of a gains file, in the words of a design file. Nothing, if it has none.</summary>
internal sealed class AutopilotView(AutopilotBinding? autopilot) : IView
{
    public void Write(Terminal terminal)
    {
        if (autopilot is not null)
        {
            new TextTable("The autopilot, whose mode is the arm switch", "setting", "value")
                .Add("to its RX", $"GPIO {autopilot.TransmitPin}")
                .Add("from its TX", $"GPIO {autopilot.ReceivePin}")
                .Add("baud", $"{autopilot.BaudRate}")
                .Add("system", SystemOf(autopilot) is { } system ? $"{system}" : "found by the board")
                .Add("positions asked for", $"every {Format.Number(autopilot.PositionMicros / 1e6)} s")
                .Add("largest jump", $"{Format.Number(autopilot.MaxJump * AutopilotSettings.Step)} m")
                .Write(terminal);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        if (autopilot is not null)
        {
            json.WriteObject("autopilot", () =>
            {
                json.WriteNumber("txPin", autopilot.TransmitPin);
                json.WriteNumber("rxPin", autopilot.ReceivePin);
                json.WriteNumber("baud", autopilot.BaudRate);
                json.WriteReal("system", SystemOf(autopilot));
                json.WriteReal("maxJump", autopilot.MaxJump * AutopilotSettings.Step);
            });
        }
    }

    private static int? SystemOf(AutopilotBinding binding) =>
        binding.SystemId == AutopilotBinding.AnySystem ? null : binding.SystemId;
}
