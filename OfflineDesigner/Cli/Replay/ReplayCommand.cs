using System.CommandLine;
using RiskLqr.Compiler;
using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>`replay`: puts rows of states through the firmware's own law.</summary>
internal static class ReplayCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        Argument<string> gainsPath = CommonOptions.GainsFile();
        var statesPath = new Argument<string>("STATES")
        {
            Description = "A CSV or text file with a column for each state.",
        };
        var columns = new Option<string[]>("--column", "-c")
        {
            Description = "The states' columns in order, by name or by position from 1. Default: the states' names.",
            HelpName = "NAME",
            AllowMultipleArgumentsPerToken = true,
        };
        Option<bool> json = CommonOptions.Json();
        var flags = new LogFlags();
        var command = new Command("replay", "Print the firmware's u for rows of states.")
        {
            gainsPath, statesPath, columns, json,
        };
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            GainsFile gains = StoredGains.Open(parsed.GetRequiredValue(gainsPath));
            var source = new StateLog(parsed.GetRequiredValue(statesPath), gains);
            LogTable states;
            using (var bar = new ProgressBar(terminal, "Reading"))
            {
                states = source.Read(parsed.GetValue(columns) ?? [], flags.Read(parsed), done =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    bar.Report(done);
                });
            }

            terminal.Show(Replay(gains, states, cancellation), parsed.GetValue(json));
        });
        return command;
    }

    private static ReplayView Replay(GainsFile gains, LogTable states, CancellationToken cancellation)
    {
        var chain = new SignalChain(gains.Gains);
        IReadOnlyList<ScaledSignal> inputs = gains.Description.Inputs;
        double[][] results = [.. inputs.Select(_ => new double[states.Count])];
        int plantStates = gains.Gains.PlantStates, beyondLimits = 0, saturated = 0;
        for (int row = 0; row < states.Count; row++)
        {
            // The estimator moves the delayed inputs along. Its estimate of the plant's states is then replaced.
            chain.Estimate();
            bool isBeyond = false;
            for (int j = 0; j < plantStates; j++)
            {
                double value = states.Columns[j][row];
                chain.Signals[j] = gains.StateCounts(j, value);
                isBeyond |= chain.Signals[j] != gains.Description.States[j].Scale.ToCounts(value);
            }

            beyondLimits += isBeyond ? 1 : 0;
            saturated += chain.Control() == Saturation.None ? 0 : 1;
            for (int i = 0; i < results.Length; i++)
            {
                results[i][row] = inputs[i].Scale.ToValue(chain.Inputs[i]);
                if (states.Columns.Length > plantStates)
                {
                    // What the log says was applied, and not what these gains would have applied, is on its way.
                    int applied = inputs[i].Scale.ToCounts(states.Columns[plantStates + i][row]);
                    chain.Inputs[i] = Math.Clamp(applied, gains.Gains.Law[i].Min, gains.Gains.Law[i].Max);
                }
            }

            chain.SetApplied(chain.Inputs);
        }

        return new ReplayView(gains, states, results, beyondLimits, saturated, cancellation);
    }
}
