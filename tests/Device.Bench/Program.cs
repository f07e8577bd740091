using System;
using RiskLqr.Compiler;
using RiskLqr.Device.Doubles;
using RiskLqr.Device.Recordings;
using RiskLqr.Shared;

namespace RiskLqr.Device.Bench;

internal static class Program
{
    public static void Main()
    {
        try
        {
            // First, while the heap holds little but this one board.
            CompareCollections();

            Heading("Job | Time (us) | Of plain float loops | Of hand-tuned float loops", 4);
            CompareLaws(4, 2);
            CompareLaws(12, 4);
            Gains omni = CompareTicks();
            CompareWithModel(new FloatTick(omni, isTuned: false));
            CompareAutopilotLines();
            Console.WriteLine("End of the timings");
        }
        catch (Exception exception)
        {
            // The interpreter would end without a word.
            Console.WriteLine(exception.ToString());
        }
    }

    private static void CompareCollections()
    {
        var omni = new WiredBoard(OmniRobot.Gains());
        var planned = new CollectionPauses(omni, 201);
        omni.Board.Session.Pacer.CollectionMicros = long.MaxValue;
        var whenFull = new CollectionPauses(omni, 5);

        Heading("The omni robot's garbage is collected | Ticks between | A tick with its collection (us)", 3);
        Row("By the firmware", planned.LongestRun.ToString(), Number(planned.MedianMicros));
        Row("By the runtime, when the heap is full", whenFull.LongestRun.ToString(), Number(whenFull.MedianMicros));
    }

    private static void CompareLaws(int states, int inputs)
    {
        Gains gains = GainsReader.Read(GeneratedGains.File(states, inputs));
        var law = new Law(gains);
        FloatLaw plain = new(gains, law.State, isTuned: false), tuned = new(gains, law.State, isTuned: true);

        var race = new Race(plain, tuned, law);

        for (int i = 0; i < inputs; i++)
        {
            float difference = plain.Inputs[i] - law.Inputs[i];
            Job.Require(
                law.Inputs[i] != 0 && difference * difference < 4 && plain.Inputs[i] == tuned.Inputs[i],
                "the laws disagree");
        }

        Print("Law, " + states + " states and " + inputs + " inputs", race, 2);
    }

    private static Gains CompareTicks()
    {
        var omni = new ArmedBoard(OmniRobot.Gains());
        var race = new Race(
            new FloatTick(omni.Gains, isTuned: false),
            new FloatTick(omni.Gains, isTuned: true),
            new Maps(omni.Gains),
            new Tick(omni),
            new Poll(omni),
            new Telemetry(omni),
            new MovingSetpointStep(GainsReader.Read(Balancer.Gains())));

        Print("Omni estimator, law and mixer", race, 2);
        Print("Omni tick", race, 3);
        Print("Omni tick, paced and with the link polled", race, 4);
        Print("Omni telemetry record", race, 5);
        Print("Moving the balancer's setpoint, beside the omni's loops", race, 6);
        return omni.Gains;
    }

    private static void CompareWithModel(Job baseline)
    {
        Heading("With drivers (states x inputs x sensors) | Time (us) | Of omni's loops | Model | Vendor calls", 5);
        CompareWithModel("omni-robot", OmniRobot.Gains(), baseline);
        CompareWithModel("balancer", Balancer.Gains(), baseline);
        CompareWithModel("drone-mavlink", DroneMavlink.Gains(), baseline);
        foreach (int states in new[] { 1, 2, 4, 6, 9, 12, 18, 24 })
        {
            int inputs = (states + 2) / 3, sensors = (states + 1) / 2, outputs = inputs < 4 ? inputs : 4;
            string sizes = states + " x " + inputs + " x ";
            CompareWithModel(
                sizes + sensors + ", dense", GeneratedGains.File(states, inputs, sensors, outputs), baseline);
            if (inputs > 1)
            {
                CompareWithModel(
                    sizes + states + ", in " + inputs + " axes",
                    GeneratedGains.File(states, inputs, states, 0, inputs),
                    baseline);
            }
        }
    }

    private static void CompareWithModel(string name, int[] file, Job baseline)
    {
        var board = new WiredBoard(file);
        VendorCalls calls = board.CountCalls();
        var race = new Race(baseline, board, new VendorCallsAlone(calls));
        double micros = race.Micros(1) - race.Micros(2), ratio = race.Ratio(1, 0) - race.Ratio(2, 0);
        string list = Some(calls.Clock, "clock") + Some(calls.Uart, "UART") + Some(calls.Toggles, "toggle")
            + Some(calls.PinReads, "pin") + Some(calls.CounterReads, "encoder") + Some(calls.AdcReads, "ADC")
            + Some(calls.PwmWrites, "PWM") + Some(calls.I2cTransfers, "I2C");
        double predicted = new TickWork(board.Gains).ManagedMicros / TickWork.BaselineMicros;
        Row(name, Number(micros), Number(ratio), Number(predicted), list.Substring(2));
    }

    private static void CompareAutopilotLines()
    {
        var race = new Race(
            AutopilotTick.Quiet(), AutopilotTick.Telemetry(), AutopilotTick.Foreign(), AutopilotTick.Noise());
        string[] lines = { "Nothing else", "Telemetry", "Others' positions", "Frame starts" };

        Heading("The rest of the MAVLink line holds | A tick (us) | Of the first row", 3);
        for (int i = 0; i < lines.Length; i++)
        {
            Row(lines[i], Number(race.Micros(i)), Number(race.Ratio(i, 0)));
        }
    }

    private static string Some(int count, string kind) => count == 0 ? "" : ", " + count + " " + kind;

    /// <summary>The race's first two jobs are the plain loops and the hand-tuned ones.</summary>
    private static void Print(string name, Race race, int job) =>
        Row(name, Number(race.Micros(job)), Number(race.Ratio(job, 0)), Number(race.Ratio(job, 1)));

    private static string Number(double value) => value.ToString("F2");

    private static void Heading(string titles, int columns)
    {
        string rule = "|";
        for (int i = 0; i < columns; i++)
        {
            rule += "---|";
        }

        Console.WriteLine("");
        Row(titles);
        Console.WriteLine(rule);
    }

    private static void Row(params string[] cells)
    {
        string line = "|";
        foreach (string cell in cells)
        {
            line += " " + cell + " |";
        }

        Console.WriteLine(line);
    }
}
