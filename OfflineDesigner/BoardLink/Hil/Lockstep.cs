using RiskLqr.Compiler;
using RiskLqr.Firmware;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.BoardLink;

/// <summary>
/// One case in lockstep. The board and the PC's own copy of the firmware get the same readings and events, their
/// results are compared word for word, and the board's outputs drive the simulated robot.
/// </summary>
internal sealed class Lockstep
{
    /// <summary>What a healthy PC and tracker send with every step.</summary>
    public const TestEvents Alive = TestEvents.KeepAlive | TestEvents.Measured;

    private readonly BoardClient _client;
    private readonly RobotModel _model;
    private readonly HilResults _results;
    private readonly string _name;
    private readonly TestBench _reference;
    private readonly int[] _expected = new int[Frame.MaxPayloadWords];

    /// <summary>Starts afresh with the gains in the board's upload buffer.</summary>
    public Lockstep(BoardClient client, RobotModel model, HilResults results, string name)
    {
        _client = client;
        _model = model;
        _results = results;
        _name = name;
        _reference = new TestBench(Gains);
        Robot = model.Build(model.File);
        Require(client.Request(Message.BeginTest, Gains.Crc, (int)TestMode.Lockstep));
    }

    public Gains Gains => _model.File.Gains;

    public SimulatedRobot Robot { get; }

    /// <summary>What the board put on its PWM pins in the last step.</summary>
    public IReadOnlyList<int> Duties { get; private set; } = [];

    /// <summary>Whether the last step sent an autopilot a setpoint.</summary>
    public bool HasSentSetpoint { get; private set; }

    /// <summary>Runs one tick, and moves the robot on.</summary>
    /// <param name="readings">In place of what the robot's sensors read.</param>
    public TickReport Step(TestEvents events = Alive, int[]? readings = null)
    {
        int[] step = [_reference.Step + 1, (int)events, .. readings ?? Robot.Readings];
        _reference.Load(step, 0);
        _reference.Controller.Tick(Reasons.None);
        _reference.WriteResult(_reference.Step, _expected, 0);

        int[] words = Require(_client.Request(Message.TestStep, step)).Payload;
        var result = new StepResult(Gains, words);
        Compare(words);
        if (result.BrokenRule() is { } rule)
        {
            throw CaseEnd.Failure(rule);
        }

        (Duties, HasSentSetpoint) = (result.Duties, result.HasSentSetpoint);
        result.Drive(Robot);
        return result.Report;
    }

    /// <summary>Steps until the board sees nothing wrong.</summary>
    public TickReport Settle()
    {
        int most = (2 * Gains.SettleTicks) + GainsFormat.MaxGlitches + Conditioning.StartTicks(Gains)
            + ArmingWatch.StayTicks(Gains.PeriodMicros);
        TickReport report = Step();
        for (int i = 0; !StepResult.IsReady(report); i++)
        {
            report = i < most ? Step() : throw CaseEnd.Failure(
                $"With the robot held at its start, the board never gets ready:{BoardWords.Lines(report.Conditions)}");
        }

        return report;
    }

    /// <summary>Settles, and runs the first armed step.</summary>
    public TickReport Arm()
    {
        Settle();
        TickReport report = Step(Alive | TestEvents.Arm);

        // An autopilot's simulated pilot takes up to a second to engage.
        int patience = Gains.Wiring.Autopilot is null ? 0 : 1_000_000 / Gains.PeriodMicros;
        for (int i = 0; i < patience && report.State == ArmState.Disarmed; i++)
        {
            report = Step();
        }

        return report.State != ArmState.Disarmed
            ? report
            : throw CaseEnd.Failure("The board was ready, but did not arm.");
    }

    /// <summary>
    /// Setpoints that the plant can rest at, each with one state at a share of its upper or lower limit.
    /// </summary>
    public IEnumerable<int[]> Setpoints(double share)
    {
        Setpoint trial = new SignalChain(Gains).Setpoint;
        return Enumerable.Range(0, Gains.PlantStates)
            .SelectMany(state => new[] { Gains.Estimator[state].Max, Gains.Estimator[state].Min }.Select(limit =>
                Enumerable.Range(0, Gains.PlantStates).Select(i => i == state ? (int)(share * limit) : 0).ToArray()))
            .Where(counts => counts.Any(count => count != 0) && trial.MoveTo(counts, 0) == Outcome.Done);
    }

    public void MoveTo(int[] setpoint)
    {
        Outcome wanted = _reference.Controller.MoveSetpoint(setpoint, 0);
        Outcome answer = _client.Request(Message.TestSetpoint, setpoint).Outcome;
        if (answer != wanted)
        {
            throw CaseEnd.Failure($"The board answers a setpoint with {answer}, and the PC with {wanted}.");
        }
    }

    private void Compare(int[] words)
    {
        _results.ComparedSteps++;
        int same = words.AsSpan().CommonPrefixLength(_expected);
        if (same == words.Length)
        {
            return;
        }

        _results.Mismatches++;
        if (_results.Differences.All(difference => difference.Case != _name))
        {
            string signal = StepResult.Names(_model.File).ElementAt(same);
            _results.Differences.Add(new Difference(_name, _reference.Step, signal, words[same], _expected[same]));
        }
    }

    private Reply Require(Reply reply) => reply.Outcome == Outcome.Done
        ? reply
        : throw new BoardException($"The test has ended. {BoardWords.Refusal(reply, Gains, Gains.Wiring.Chip)}");
}
