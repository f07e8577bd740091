using System.CommandLine;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Formats;

namespace RiskLqr.Cli;

/// <summary>`design`: solves a design file, prints the result and writes the gains file.</summary>
internal static class DesignCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        Argument<string> path = CommonOptions.DesignFile();
        var output = new Option<string?>("--out", "-o")
        {
            Description = "Write the gains file (.rlqr) for the board. Needs [limits].",
            HelpName = "GAINS",
        };
        Option<bool> json = CommonOptions.Json();
        var command = new Command("design", "Solve a design file, and write its gains.")
        {
            path, output, json,
        };
        command.SetAction(parsed =>
        {
            DesignFile file = Interruption.Abandonable(
                () => DesignFile.Load(parsed.GetRequiredValue(path), terminal.Warn), cancellation);
            terminal.Show(Design(terminal, file, parsed.GetValue(output), cancellation), parsed.GetValue(json));
        });
        return command;
    }

    private static IView Design(Terminal terminal, DesignFile file, string? gainsPath, CancellationToken cancellation)
    {
        using var bar = new ProgressBar(terminal, "Designing");
        if (file.Horizon is not null && gainsPath is null)
        {
            return Interruption.Abandonable(() => OverHorizon(file), bar, cancellation);
        }

        using OutputFile? gainsFile = gainsPath is null ? null : OutputFile.Create(gainsPath, file.InputPaths);
        SteadyStateDesign design = Interruption.Abandonable(file.SolveForBoard, bar, cancellation);
        SteadyStateDesign? lqr = Interruption.Abandonable(() => PlainLqr(design), bar, cancellation);
        MarginsView margins = Interruption.Abandonable(() => new MarginsView(design, lqr), bar, cancellation);
        if (file.Robot is null && gainsFile is null)
        {
            return new SteadyStateView(file, design, lqr, margins, proof: null);
        }

        CompiledGains gains = file.Compile(design);
        gainsFile?.Stream.Write(gains.File.ToBytes());
        gainsFile?.Commit();
        return new SteadyStateView(file, design, lqr, margins, new ProofView(gains, gainsPath));
    }

    private static HorizonView OverHorizon(DesignFile file)
    {
        HorizonDesign design = file.SolveHorizon(file.Goal);
        return new HorizonView(file, design, design.Mu == 0 ? design : file.SolveHorizon(RiskGoal.None));
    }

    /// <summary>Null if Q alone does not see every mode that the risk's Qc sees.</summary>
    private static SteadyStateDesign? PlainLqr(SteadyStateDesign design)
    {
        try
        {
            return design.Mu == 0 ? design : Designer.SteadyState(design.Problem, RiskGoal.None);
        }
        catch (ImpossibleDesignException)
        {
            return null;
        }
    }
}
