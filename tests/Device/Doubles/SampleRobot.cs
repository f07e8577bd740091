using System;
using RiskLqr.Shared;

namespace RiskLqr.Device.Doubles;

/// <summary>The pins of <see cref="SampleGains"/>, and the steps by which a user gets that robot going.</summary>
internal static class SampleRobot
{
    public const int Forward = 18, Reverse = 19, Enable = 4, Heartbeat = 23, Stop = 26, EncoderA = 34;
    public const int TickMilliseconds = SampleGains.PeriodMicros / 1000;

    /// <summary>Uploads the gains, cuts the power, and boots again with the emergency stop released.</summary>
    public static RunningProgram Boot(int[] gains)
    {
        var chip = new SimulatedChip(drive: DriveWith(gains));
        chip.Pin(Stop).IsGrounded = true;
        return new RunningProgram(chip);
    }

    /// <summary>The drive of a board to which these gains were uploaded.</summary>
    public static InternalDrive DriveWith(int[] gains)
    {
        using var empty = new RunningProgram(new SimulatedChip());
        Require(empty.Upload(gains) == Outcome.Done, "The gains were refused.");
        return empty.Chip.Drive;
    }

    /// <summary>Turns the encoder to 150 counts, waits until the board may arm, and arms it.</summary>
    public static RunningProgram Drive(RunningProgram program, int encoderPin = EncoderA)
    {
        program.Chip.Counters[encoderPin].Turn(50);
        program.RunFor(milliseconds: 1000);
        Require(program.Arm() == Outcome.Done, "The board did not arm.");
        program.RunFor(TickMilliseconds);
        Require(program.Chip.Output(Enable) == 1, "The enable pin is low.");
        return program;
    }

    /// <summary>Uploads gains with other pins and restarts the chip, with the power left on.</summary>
    public static RunningProgram Rewire(RunningProgram program, int[] gains)
    {
        program.Ask(Message.Disarm);
        program.Upload(gains);
        Require(program.Status(StatusField.Blockers) == (int)Reasons.RestartNeeded, "No restart is asked for.");
        program.Ask(Message.Restart, program.Status(StatusField.Ticket));
        program.RunFor(milliseconds: 100);
        Require(program.HasEnded && program.Chip.ResetAskedAt != SimulatedChip.Never, "The chip did not reset.");
        program.Chip.SoftwareReset();
        return new RunningProgram(program.Chip);
    }

    /// <summary>Changes the last word of a gains file that has this value.</summary>
    public static int[] Replace(int[] file, int value, int replacement)
    {
        int at = file.Length - 2;
        while (file[at] != value)
        {
            at--;
        }

        file[at] = replacement;
        return SampleGains.Sealed(file);
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(otherwise);
        }
    }
}
