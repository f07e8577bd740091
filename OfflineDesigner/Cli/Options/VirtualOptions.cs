using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>The flags that set up a virtual board, whether `board` runs it or --port virtual.</summary>
internal sealed class VirtualOptions
{
    public const ulong DefaultSeed = 1;

    public Option<string> Slots { get; } = new("--slots")
    {
        Description = "A folder in which the virtual board keeps its stored gains. Default: it forgets them.",
        HelpName = "DIR",
    };

    public Option<string> Speed { get; } = new("--speed")
    {
        Description = "How many times faster than real time the armed virtual board runs, or 'max'. Default: 1.",
        HelpName = "X",
    };

    public Option<string> Seed { get; } = new("--seed")
    {
        Description = $"Chooses the simulated robot's disturbances and sensor noise. Default: {DefaultSeed}.",
        HelpName = "S",
    };

    public Option<string> Held { get; } =
        InitialStateOption.Create("Hold the simulated robot in this state until it is armed. Default: zero.");

    public static RobotModel ModelOf(CompiledDesign design, ulong? seed) =>
        new(design.File.Problem, design.Robot, design.Gains.File, seed ?? DefaultSeed);

    /// <param name="design">The robot to simulate, if any.</param>
    public VirtualSetup Read(ParseResult parsed, CompiledDesign? design)
    {
        string? speed = parsed.GetValue(Speed);
        ulong? seed = parsed.Seed(Seed);
        string? held = parsed.GetValue(Held);
        if (design is null && (speed is not null || seed is not null || held is not null))
        {
            throw new MalformedInputException(
                "--x0, --speed and --seed are for a simulated robot. Give its design file too.");
        }

        return new VirtualSetup
        {
            Speed = ReadSpeed(speed),
            Slots = OpenSlots(parsed.GetValue(Slots)),
            Model = design is null ? null : ModelOf(design, seed) with
            {
                Held = held is null ? [] : InitialStateOption.Read(held, design.File.Plant),
            },
            Chip = design?.Robot.Chip ?? Chip.Esp32,
        };
    }

    /// <summary>
    /// A board in this process that has gains: those given, those in its slots, or else the robot's own.
    /// </summary>
    public VirtualSetup Running(ParseResult parsed, CompiledDesign? robot, Gains? gains)
    {
        VirtualSetup setup = Read(parsed, robot);
        if ((gains ?? setup.Model?.File.Gains) is { } chosen && setup.Slots is MemorySlots)
        {
            setup.Store(chosen);
        }

        return (setup.Model, setup.Stored()) switch
        {
            (_, null) => throw new MalformedInputException(
                "A board in this process starts empty. Give --simulate FILE, or the --slots DIR of an upload."),
            ({ } model, { } stored) when !model.Fits(stored) => throw new ImpossibleJobException(
                $"The stored gains are not for the robot of {robot!.File.Path}: their sample time, signals, "
                + "sensors or outputs differ. Use gains that fit."),
            _ => setup.ForStoredChip(),
        };
    }

    private double ReadSpeed(string? text) => text switch
    {
        null => 1,
        "max" => double.PositiveInfinity,
        _ => NumberFlags.Read(Speed, text, "a number from 1 up, or 'max'", speed => speed >= 1),
    };

    private static ISlotStorage OpenSlots(string? folder) =>
        folder is null ? new MemorySlots()
        : string.IsNullOrWhiteSpace(folder) || File.Exists(folder)
            ? throw new MalformedInputException($"--slots is '{folder}'. Give a folder; it is created if need be.")
            : new FolderSlots(folder);
}
