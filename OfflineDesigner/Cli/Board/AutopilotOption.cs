using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>`board --autopilot`: what is at the far end of the virtual board's UART to an autopilot.</summary>
internal sealed class AutopilotOption
{
    /// <summary>In the order of <see cref="AutopilotKind"/>.</summary>
    private static readonly string[] VirtualNames = ["virtual-px4", "virtual-copter"];

    public Option<string> Flag { get; } = new("--autopilot")
    {
        Description = "A serial port with a PX4 or ArduPilot autopilot, or its simulator, in place of the simulated "
            + $"robot; or {string.Join(" or ", VirtualNames)} to fly that robot. The board starts with FILE's gains.",
        HelpName = "PORT",
    };

    /// <summary>The caller disposes of the port that this may open.</summary>
    public VirtualSetup Apply(ParseResult parsed, VirtualSetup setup, VirtualOptions options)
    {
        if (parsed.GetValue(Flag) is not { } name)
        {
            return setup;
        }

        if (setup.Model is { File.Gains.Wiring.Autopilot: null } model)
        {
            throw new MalformedInputException(
                $"--autopilot is for a robot whose outputs have kind = \"mavlink\", and {model.Robot.Name} has none. "
                + "'risklqr init drone-mavlink' writes an example.");
        }

        int kind = Array.IndexOf(VirtualNames, name);
        if (kind >= 0 && setup.Model is null)
        {
            throw new MalformedInputException($"--autopilot {name} flies a simulated robot. Give its design file too.");
        }

        Option<string>[] forSimulation = [options.Speed, options.Seed, options.Held];
        if (kind < 0 && forSimulation.FirstOrDefault(flag => parsed.GetValue(flag) is not null) is { } unused)
        {
            throw new MalformedInputException(
                $"{unused.Name} is for a simulated robot, and an autopilot on a port takes its place. Leave it out.");
        }

        // The port comes first, so that a wrong name leaves the stored gains alone.
        VirtualSetup result = kind >= 0
            ? setup with { AutopilotKind = (AutopilotKind)kind }
            : setup with { AutopilotPort = new AutopilotSerialPort(name), Model = null };
        if (setup.Model is { } own)
        {
            setup.Store(own.File.Gains);
        }

        return result;
    }
}
