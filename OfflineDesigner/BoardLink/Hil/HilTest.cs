using System.Diagnostics;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>
/// A hardware-in-the-loop test. It sends no request that can store gains or arm the real outputs: the design's gains
/// stay in the board's upload buffer and run on simulated pins.
/// </summary>
internal sealed class HilTest(BoardClient client, RobotModel model, IProgress<double>? progress = null)
{
    /// <summary>Near enough to the origin that the disturbances still have room.</summary>
    private const double SetpointShare = 0.02;

    private readonly HilResults _results = new();
    private bool _isBoardLost;

    /// <param name="realTimeSteps">Null for lockstep alone.</param>
    /// <exception cref="BoardException">The test cannot begin. Once it has, a lost board is a failed case.</exception>
    public HilResults Run(int steps, int? realTimeSteps = null)
    {
        BoardStatus before = client.GetStatus();
        Gains gains = model.File.Gains;
        GainsTransfer.Send(client, gains, before.Chip);
        try
        {
            // A board that refuses the gains does so here, before any case is counted.
            Reply begun = client.Request(Message.BeginTest, gains.Crc, (int)TestMode.Lockstep);
            GainsTransfer.Require(begun, gains, before.Chip);
            double lockstepShare = realTimeSteps is null ? 1 : 0.1;
            InLockstep("lockstep", bench => CloseTheLoop(bench, steps, lockstepShare));
            if (realTimeSteps is { } ticks)
            {
                void Report(double done) => progress?.Report(lockstepShare + ((1 - lockstepShare) * done));
                Check("real time", () => new RealTimeCase(client, model, ticks, Report).Run(_results));
            }

            InLockstep("link loss", FaultScenarios.LinkLoss);
            InLockstep("stuck sensor", FaultScenarios.StuckSensor);
            InLockstep("silent tracker", FaultScenarios.SilentTracker);
            InLockstep("gust beyond the limits", bench => FaultScenarios.Gust(bench, model));
            InLockstep("emergency stop", FaultScenarios.EmergencyStop);
            InLockstep("emergency-stop pin", FaultScenarios.EmergencyStopPin);
            foreach ((string name, Func<Lockstep, string> scenario) in
                EncoderScenarios.For(model, before.Firmware)
                    .Concat(SensorScenarios.For(model)).Concat(AutopilotScenarios.For(gains)))
            {
                InLockstep(name, scenario);
            }

            Check("stored gains", () => End(before));
            return _results;
        }
        finally
        {
            client.TryRequest(Message.EndTest);
        }
    }

    private string CloseTheLoop(Lockstep bench, int steps, double progressShare)
    {
        int[]? setpoint = bench.Setpoints(SetpointShare).FirstOrDefault();
        for (TickReport report = bench.Arm(); ; report = bench.Step())
        {
            if (!report.IsArmed)
            {
                throw CaseEnd.Failure(
                    $"Board and PC agree, but the design does not keep its robot running: after {_results.Steps} steps"
                    + $"{FromWhere()} the supervisor stopped it.{BoardWords.Lines(report.LastFault)}");
            }

            progress?.Report(progressShare * ++_results.Steps / steps);
            if (_results.Steps == steps)
            {
                break;
            }

            if (_results.Steps == steps / 2 && setpoint is not null)
            {
                bench.MoveTo(setpoint);
            }
        }

        return bench.Step(Lockstep.Alive | TestEvents.Disarm).State == ArmState.Disarmed
            ? $"Board and PC agree bit for bit in {steps} armed steps{FromWhere()}."
            : throw CaseEnd.Failure("The board did not disarm.");
    }

    private string FromWhere()
    {
        string[] held = [.. model.Held.Index().Where(state => state.Item != 0)
            .Select(state => $"{model.Robot.States[state.Index].Name} = {Format.Number(state.Item)}")];
        return held.Length == 0 ? "" : $" from {string.Join(", ", held)}";
    }

    private string End(BoardStatus before)
    {
        client.Request(Message.EndTest);
        BoardStatus after = client.GetStatus();
        return after.GainsCrc != before.GainsCrc ? throw CaseEnd.Failure("The board's stored gains have changed.")
            : after.IsArmed ? throw CaseEnd.Failure("The board is armed after the test.")
            : after.GainsCrc is null ? "The board still holds none, and is not armed."
            : $"The board still holds CRC {after.GainsCrc:X8}, and is not armed.";
    }

    private void InLockstep(string name, Func<Lockstep, string> run) =>
        Check(name, () => run(new Lockstep(client, model, _results, name)));

    private void Check(string name, Func<string> run)
    {
        long start = Stopwatch.GetTimestamp();
        CaseResult verdict;
        string detail;
        try
        {
            (verdict, detail) =
                _isBoardLost ? (CaseResult.Skipped, "Not run: the board was lost.") : (CaseResult.Passed, run());
        }
        catch (CaseEnd end)
        {
            (verdict, detail) = (end.Verdict, end.Message);
        }
        catch (BoardException lost)
        {
            (verdict, detail, _isBoardLost) = (CaseResult.Failed, lost.Message, true);
        }

        // Whatever else the case saw may have followed from the difference.
        if (_results.Differences.Find(difference => difference.Case == name) is { } first)
        {
            (verdict, detail) = (CaseResult.Failed, _isBoardLost ? $"{first} {detail}" : first.ToString());
        }

        _results.Cases.Add(new HilCase(name, verdict, detail, Stopwatch.GetElapsedTime(start)));
    }
}
