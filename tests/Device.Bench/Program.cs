using System;
using RiskLqr.Device.Recordings;
using RiskLqr.Shared;

namespace RiskLqr.Device.Bench;

internal static class Program
{
    private const string Plain = "plain float loops";
    private const string Tuned = "hand-tuned float loops";
    private const double NoTarget = 0;

    public static void Main()
    {
        Console.WriteLine("| Job | Time (us) | Baseline | Its time (us) | Ratio | Target |");
        Console.WriteLine("|---|---|---|---|---|---|");
        try
        {
            CompareLaws(4, 2, 0.65);
            CompareLaws(12, 4, 0.45);
            CompareTicks();
            CompareAutopilotLines();
            Console.WriteLine("End of the timings");
        }
        catch (Exception exception)
        {
            // The interpreter would end without a word.
            Console.WriteLine(exception.ToString());
        }
    }

    private static void CompareLaws(int states, int inputs, double target)
    {
        var host = new FakeHost(new FakeHardware());
        Job.Require(host.Upload(DenseGains.File(states, inputs)) == Outcome.Done, "the gains were refused");
        Gains gains = host.Board.Session.Stored!;
        var law = new Law(gains);
        FloatLaw plain = new(gains, law.State, isTuned: false), tuned = new(gains, law.State, isTuned: true);

        var race = new Race(law, plain, tuned);

        for (int i = 0; i < inputs; i++)
        {
            float difference = plain.Inputs[i] - law.Inputs[i];
            Job.Require(
                law.Inputs[i] != 0 && difference * difference < 4 && plain.Inputs[i] == tuned.Inputs[i],
                "the laws disagree");
        }

        string name = "Law, " + states + " states and " + inputs + " inputs";
        Print(race, 0, name, 1, Plain, target);
        Print(race, 0, name, 2, Tuned, NoTarget);
    }

    private static void CompareTicks()
    {
        var omni = new ArmedBoard(OmniRobot.Gains());
        var race = new Race(
            new Tick(omni),
            new FloatTick(omni.Gains, isTuned: false),
            new Poll(omni),
            new FloatTick(omni.Gains, isTuned: true),
            new Telemetry(omni));

        Print(race, 0, "Omni tick", 1, Plain, 1);
        Print(race, 0, "Omni tick", 3, Tuned, NoTarget);
        Print(race, 2, "Omni tick, paced and with the link polled", 1, Plain, NoTarget);
        Print(race, 4, "Omni telemetry record", 0, "omni tick", 1);
    }

    private static void CompareAutopilotLines()
    {
        const string Quiet = "with a quiet line";
        var race = new Race(
            AutopilotTick.Quiet(), AutopilotTick.Telemetry(), AutopilotTick.Foreign(), AutopilotTick.Noise());

        Print(race, 1, "MAVLink drone tick, line full of telemetry", 0, Quiet, NoTarget);
        Print(race, 2, "MAVLink drone tick, line full of others' positions", 0, Quiet, NoTarget);
        Print(race, 3, "MAVLink drone tick, line full of frame starts", 0, Quiet, NoTarget);
    }

    private static void Print(Race race, int job, string name, int baseline, string baselineName, double target)
    {
        double ratio = race.Ratio(job, baseline);
        string verdict = target == NoTarget ? "" : target.ToString("F2") + (ratio <= target ? ", met" : ", MISSED");
        Console.WriteLine(
            "| " + name + " | " + race.Micros(job).ToString("F2") + " | " + baselineName + " | "
            + race.Micros(baseline).ToString("F2") + " | " + ratio.ToString("F2") + " | " + verdict + " |");
    }
}
