using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>A gains file in physical units. Every number is the rounded one that the board uses.</summary>
internal sealed class GainsView(GainsFile file) : IView
{
    private readonly WiringView _wiring = new(file);

    private Description About => file.Description;

    private int Version => file.Gains.File[1];

    private IEnumerable<Interval> StateLimits => Enumerable.Range(0, About.States.Count).Select(file.StateLimits);

    private IEnumerable<Interval> InputLimits => Enumerable.Range(0, About.Inputs.Count).Select(file.InputLimits);

    public static void WriteSizeAndCrc(Utf8JsonWriter json, GainsFile file)
    {
        json.WriteNumber("bytes", file.ToBytes().Length);
        json.WriteString("crc", DesignWords.Crc(file.Gains.Crc));
    }

    public void Write(Terminal terminal)
    {
        terminal.Output.WriteLine(DesignWords.Heading(
            About.Name, file.PlantStates.Count, About.Inputs.Count, file.SampleTime, file.InputDelay));
        terminal.Output.WriteLine(
            $"Format {Version}, {DesignWords.SizeAndCrc(file)}. The board's own reader accepts it.\n");
        SignalTable().Write(terminal);
        _wiring.Write(terminal);
        string others = DesignWords.OtherStates(file.InputDelay, file.AddedStates);
        DesignView.WriteLaw(
            terminal, About.Mu, Names(About.States), Names(About.Inputs), file.K, file.RiskTerm, file.MeanTerm, others);
        if (HasFilter())
        {
            EstimatorTable().Write(terminal);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("name", About.Name);
        json.WriteNumber("version", Version);
        WriteSizeAndCrc(json, file);
        json.WriteReal("sampleTime", file.SampleTime);
        json.WriteNumber("inputDelay", file.InputDelay);
        json.WriteStrings("states", Names(About.States));
        json.WriteStrings("inputs", Names(About.Inputs));
        json.WriteStrings("stateUnits", About.States.Select(state => state.Unit));
        json.WriteStrings("inputUnits", About.Inputs.Select(input => input.Unit));
        json.WriteReal("mu", About.Mu);
        json.WriteMatrix("K", file.K);
        json.WriteVector("l", file.RiskTerm);
        json.WriteVector("h", file.MeanTerm);
        json.WriteMatrix("estimator", file.Estimator);
        json.WriteObject("limits", () =>
        {
            json.WriteMatrix("state", StateLimits.Select(DesignView.Ends));
            json.WriteMatrix("input", InputLimits.Select(DesignView.Ends));
        });
        json.WriteObject("fixedPoint", () =>
        {
            json.WriteVector("errorBound", About.ErrorBounds);
            json.WriteVector("stateStep", About.States.Select(state => state.Scale.Step));
            json.WriteVector("inputStep", About.Inputs.Select(input => input.Scale.Step));
        });
        _wiring.Write(json);
    }

    private static string[] Names(IEnumerable<ScaledSignal> signals) => [.. signals.Select(signal => signal.Name)];

    private static string[] Cells(ScaledSignal signal, Interval limits) =>
    [
        DesignWords.WithUnit(signal.Name, signal.Unit), DesignWords.Range(limits), Format.Number(signal.Scale.Step, 3),
    ];

    private TextTable SignalTable()
    {
        var table = new TextTable(
            "States and inputs, as the board holds them", "", "limits", "resolution", "worst rounding error");
        foreach ((ScaledSignal state, Interval limits) in file.PlantStates.Zip(StateLimits))
        {
            table.Add(Cells(state, limits));
        }

        foreach ((int i, ScaledSignal input) in About.Inputs.Index())
        {
            table.Add([.. Cells(input, file.InputLimits(i)), Format.AtMost(About.ErrorBounds[i])]);
        }

        return table;
    }

    /// <summary>Without a filter, the estimator only copies each sensor to its state.</summary>
    private bool HasFilter()
    {
        int n = file.PlantStates.Count;
        Matrix<double> fromSensors =
            file.Estimator.SubMatrix(0, n, About.States.Count + About.Inputs.Count, About.Sensors.Count);
        return About.Sensors.Count != n || (fromSensors - Matrix<double>.Build.DenseIdentity(n)).InfinityNorm() > 1e-6;
    }

    private TextTable EstimatorTable()
    {
        string[] sources =
        [
            .. About.States.Concat(About.Inputs).Select(signal => $"last {signal.Name}"),
            .. About.Sensors.Select(sensor => $"sensor {sensor.Name}"),
        ];
        var table = new TextTable(
            "The filter: each state's estimate is a constant plus these weighted terms",
            ["weight of", .. Names(file.PlantStates)]);
        Matrix<double> estimator = file.Estimator;
        for (int j = 0; j < sources.Length; j++)
        {
            if (estimator.Column(j, 0, file.PlantStates.Count) is var weights && weights.InfinityNorm() > 0)
            {
                table.Add([sources[j], .. DesignView.Cells(weights)]);
            }
        }

        return table;
    }
}
