using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Identification;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>
/// Nudges each output in turn, and compares the sensors' answers with the model. Each nudge is a short run of its
/// own, so the board is disarmed between two, and a robot that cannot stand can be set upright again.
/// </summary>
internal sealed class BringUpCheck(CompiledDesign design, NudgePlan plan)
{
    public const int MinRounds = 2;
    public const int MaxRounds = 8;

    private readonly GainsFile _file = design.Gains.File;

    /// <summary>Readings for link sensors, and stops. They hold for every nudge.</summary>
    public RunOrders Orders { get; } = new();

    /// <summary>Called on the link's thread, so it must not wait.</summary>
    public Action<string> Tell { get; init; } = _ => { };

    /// <summary>The time that the robot gets to come to rest before each nudge but the first.</summary>
    public TimeSpan Pause { get; init; }

    public bool ClearsFault { get; init; }

    /// <summary>Refuses a board that would not behave as the design file says. It moves nothing.</summary>
    public void RequireItsGains(BoardClient client)
    {
        if (client.GetStatus().GainsCrc != _file.Gains.Crc)
        {
            throw new BoardException($"The board on {client.PortName} does not hold the gains of {design.File.Path}. "
                + "Write them with 'risklqr design', and store them with 'risklqr upload'.");
        }
    }

    /// <summary>
    /// Goes round the outputs until every answer is clear, a mistake is confirmed, or the board stops.
    /// </summary>
    public BringUpResult Run(BoardClient client)
    {
        int[] sensors = plan.Model.Sensors;
        var answers = new Answers(plan.Model, [.. sensors.Select(i => Math.Abs(StepOf(i)))]);
        for (int round = 0, nudges = 0; ; round++)
        {
            RunEnd? stop = null;
            for (int output = 0; output < answers.Outputs && stop is null; output++, nudges++)
            {
                stop = Nudge(client, output, round, answers);
            }

            if (stop is null && round + 1 < MinRounds)
            {
                continue;
            }

            var diagnosis = new Diagnosis(answers, Swaps());
            bool isClear = diagnosis.Findings.Count == 0 ? diagnosis.Unproven.Count == 0 : round + 1 >= 2 * MinRounds;
            if (stop is not null || isClear || round + 1 == MaxRounds)
            {
                return new BringUpResult(_file.Description, sensors, diagnosis, nudges, stop);
            }
        }
    }

    private double StepOf(int sensor) => _file.Description.Sensors[sensor].Scale.Step;

    /// <returns>Why the check cannot go on, if it cannot.</returns>
    private RunEnd? Nudge(BoardClient client, int output, int round, Answers answers)
    {
        bool isFirst = round == 0 && output == 0;
        client.Listen(isFirst ? TimeSpan.Zero : Pause, () => Orders.End is not null);
        List<RunTick> ticks = [];
        var run = new RunPlan
        {
            Arms = true,
            ClearsFault = ClearsFault && isFirst,
            Steps = plan.Ticks,
            Excitation = _ => plan.For(output, round),
        };
        var session = new RunSession(client, run, Orders)
        {
            Record = ticks.Add,
            Tell = news => Tell(news == RunSession.Armed ? $"Nudging {_file.Description.Outputs[output]}." : news),
        };
        RunEnd end = session.Run();
        if (ticks.Count > 0)
        {
            Add(answers, output, round, ticks);
        }

        return end.Kind == RunEndKind.Finished && session.Steps == plan.Ticks && Orders.End is null ? null : end;
    }

    private void Add(Answers answers, int output, int round, List<RunTick> ticks)
    {
        int[] signs = plan.PlannedSigns(round);
        double[][] readings = [.. plan.Model.Sensors.Select(_ => new double[plan.Ticks])];
        bool[] isKnown = new bool[plan.Ticks];
        foreach (RunTick tick in ticks)
        {
            int step = (int)tick.Step;
            signs[step] = tick.Report.ExcitationSign(output);
            foreach ((double[] values, int sensor) in readings.Zip(plan.Model.Sensors))
            {
                values[step] = StepOf(sensor) * tick.Report.Readings[sensor];
            }

            isKnown[step] = true;
        }

        answers.Add(output, plan.Drive(output, signs), readings, isKnown);
    }

    // Wires that change places swap counts. Values that a program sends in the wrong order swap as they are.
    private IEnumerable<WiringFault> Swaps()
    {
        int[] sensors = plan.Model.Sensors;
        Wiring wiring = _file.Gains.Wiring;
        return Pairs(wiring.Outputs.Length)
            .Where(pair => wiring.Outputs[pair.A].ChannelCount == wiring.Outputs[pair.B].ChannelCount)
            .Select(pair => new WiringFault(Side.Output, pair.A, 1, pair.B))
            .Concat(
                from pair in Pairs(sensors.Length)
                where wiring.Sensors[sensors[pair.A]].Kind == wiring.Sensors[sensors[pair.B]].Kind
                from factor in new[] { 1, StepOf(sensors[pair.A]) / StepOf(sensors[pair.B]) }.Distinct()
                select new WiringFault(Side.Sensor, pair.A, factor, pair.B));

        static IEnumerable<(int A, int B)> Pairs(int count) =>
            Enumerable.Range(0, count).SelectMany(b => Enumerable.Range(0, b).Select(a => (a, b)));
    }
}
