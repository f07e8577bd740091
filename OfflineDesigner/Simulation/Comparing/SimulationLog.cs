using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>
/// What --csv writes: the design's run as a run log, which `fit` and `replay` read, and behind that what only a
/// simulation knows: the true state, and every controller's x'Qx.
/// </summary>
internal sealed class SimulationLog
{
    private readonly Comparison _comparison;
    private readonly TextWriter _output;
    private readonly RunLog _log;
    private long _step;

    public SimulationLog(Comparison comparison, TextWriter output)
    {
        (_comparison, _output) = (comparison, output);
        DesignFile file = comparison.File;
        _log = new RunLog(SensorNames(file), file.Plant.StateNames, file.Plant.InputNames);
        output.WriteLine(Csv.Header(
        [
            .. _log.Header,
            .. file.Plant.StateNames.Select(name => "true." + Format.OneLine(name)),
            .. comparison.Controllers.Select(compared => "penalty." + compared.Key),
        ]));
    }

    /// <summary>Writes the steps of the block that was just run.</summary>
    public void Append()
    {
        List<RunSample> samples = _comparison.Subject.Run.Samples;
        using var line = new StringWriter();
        for (int i = 0; i < samples.Count; i++, _step++)
        {
            // Each run over a horizon leaves a tick out, so that its new start reads as a gap and not as a disturbance.
            long tick = _step + (_comparison.File.Horizon is { } horizon ? _step / horizon.Steps : 0);
            RunSample sample = samples[i];
            (double[] measurements, double[] estimate, double[] inputs) = sample.Control;
            _log.WriteRow(line, new RunLogRow(tick * _comparison.File.Plant.SampleTime, tick, estimate, inputs)
            {
                Measurements = _log.Measurements.Count > 0 ? measurements : [],
                IsSaturated = sample.Saturation != Saturation.None,
            });
            _output.Write(line.ToString().AsSpan().TrimEnd('\n'));
            line.GetStringBuilder().Clear();

            _output.Write("," + Csv.Row(sample.State));
            foreach (ComparedController compared in _comparison.Controllers)
            {
                List<RunSample> theirs = compared.Run.Samples;
                _output.Write("," + (i < theirs.Count ? Format.Exact(theirs[i].Penalty) : ""));
            }

            _output.WriteLine();
        }
    }

    /// <summary>Without an estimator the measurements are the true state, which has columns of its own.</summary>
    private static string[] SensorNames(DesignFile file) => file.Problem.Measurement is not { } measurement ? []
        : file.Robot is { Sensors.Count: > 0 } robot ? [.. robot.Sensors.Select(sensor => sensor.Name)]
        : [.. Enumerable.Range(1, measurement.Sensors).Select(number => $"y{number}")];
}
