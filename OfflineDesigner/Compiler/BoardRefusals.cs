using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>The board refuses in numbers, to stay small. These are the sentences for them.</summary>
internal static class BoardRefusals
{
    private const string WriteAgain = $"{Remedy.WriteGains} again.";

    public static string Explain(GainsProblem problem) => problem switch
    {
        GainsProblem.NotAGainsFile =>
            $"It is not a gains file: it does not start with RLQR. {Remedy.WriteGains} first.",
        GainsProblem.UnknownVersion =>
            $"Its format is not one of versions {GainsFormat.FirstVersion} to {GainsFormat.LatestVersion}. Update the "
            + "tool and the firmware, or design it again.",
        GainsProblem.WrongLength => $"It is cut short, or is not as long as it says. {WriteAgain}",
        GainsProblem.WrongCrc => $"It is damaged: its CRC does not match. {WriteAgain}",
        GainsProblem.UnknownSection =>
            "It lacks a section, or needs one unknown here. Update the tool and the firmware, or design it again.",
        GainsProblem.WrongSectionLength => $"A section's length does not match its sizes. {WriteAgain}",
        GainsProblem.ValueOutOfRange => $"A size, shift or limit in it is out of range. {WriteAgain}",
        GainsProblem.CouldOverflow => $"Its coefficients could overflow a sum. {WriteAgain}",
        _ => $"It was refused for a reason that this tool does not know ({(int)problem}). Update the tool.",
    };

    public static string Explain(WiringProblem problem, int pin, Chip chip, int periodMicros)
    {
        var pinout = new Pinout(chip);
        string name = NameOf(chip);
        string choose = $"Pins that serve for anything on the {name}: {GeneralPins(pinout)}.";
        return problem switch
        {
            WiringProblem.OtherChip => $"The pins are for another chip than this {name}. Set `chip` under [board].",
            WiringProblem.NoSuchPin => $"There is no GPIO {pin}. {choose}",
            WiringProblem.MemoryPin => $"GPIO {pin} is wired to the flash or PSRAM. {choose}",
            WiringProblem.StrappingPin =>
                $"GPIO {pin} is a strapping pin: its level at reset decides the boot. {choose}",
            WiringProblem.DebuggerPin => $"GPIO {pin} carries the USB port that flashes the board. {choose}",
            WiringProblem.LinkPin => $"GPIO {pin} carries the link to the PC. {choose}",
            WiringProblem.PinUsedTwice => $"GPIO {pin} is used twice. {choose}",
            WiringProblem.InputOnlyPin => $"GPIO {pin} is input-only and cannot drive anything. {choose}",
            WiringProblem.NoPullUp => $"GPIO {pin} is input-only and has no pull-up, so a switch would float. {choose}",
            WiringProblem.NoAdc =>
                $"GPIO {pin} is not on the first ADC. Use one of {(pinout.IsS3 ? "1-10" : "32-39")}.",
            WiringProblem.TooManyEncoders =>
                $"The encoder on GPIO {pin} is one too many: the {name} counts {pinout.PulseCounters}.",
            WiringProblem.TooManyChannels =>
                $"No PWM channel is left for GPIO {pin}: the {name} has {pinout.PwmChannels}, in pairs that share a "
                + "frequency. List outputs of one frequency together, or use fewer.",
            WiringProblem.FrequencyOutOfRange =>
                $"The PWM on GPIO {pin} must run at {WiringCheck.MinHertz} to {WiringCheck.MaxHertz} Hz.",
            WiringProblem.SlowerThanLoop =>
                $"The PWM on GPIO {pin} is too slow to take a new duty in every tick. Use at least "
                + $"{WiringCheck.SlowestHertz(pinout, periodMicros)} Hz, or a longer sample time.",
            WiringProblem.DutyOutOfRange =>
                $"The pulses on GPIO {pin} do not fit into its period. Narrow their range or lower the frequency.",
            WiringProblem.DutyWraps =>
                $"At {WiringCheck.WrappingHertz} Hz or less the original ESP32's PWM driver turns a duty of 82 % or "
                + $"more into a small one. Raise the frequency on GPIO {pin}.",
            WiringProblem.UnsafeSafeValue =>
                $"The safe value on GPIO {pin} is not one: use 0, or a width in µs from half of its shortest pulse to "
                + "its longest.",
            _ => $"GPIO {pin} was refused for a reason that this tool does not know ({(int)problem}). Update the tool.",
        };
    }

    public static string NameOf(Chip chip) => chip switch
    {
        Chip.Esp32 => "ESP32",
        Chip.Esp32Psram => "ESP32 with PSRAM",
        Chip.Esp32S3 => "ESP32-S3",
        Chip.Esp32S3Octal => "ESP32-S3 with octal memory",
        _ => $"chip {(int)chip}",
    };

    private static string GeneralPins(Pinout pinout) => string.Join(", ", Enumerable.Range(0, 63)
        .Where(pin => pinout.Reservation(pin) == WiringProblem.None && !pinout.IsInputOnly(pin)));
}
