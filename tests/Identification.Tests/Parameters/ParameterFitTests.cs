using RiskLqr.Messages;

namespace RiskLqr.Identification.Tests;

public class ParameterFitTests
{
    private static readonly Dictionary<string, MadeUpRig> Rigs = new()
    {
        ["skewed pushes"] = new(),
        ["pushes with memory"] = new() { PushMemory = 0.97, Push = 0.1 },
        ["unstable and delayed"] = new() { Spring = 15, Delay = 1 },
        ["lost rows"] = new() { Dropped = 0.01 },
        ["no noise at all"] = new() { Noise = 0, Push = 0 },
    };

    public static TheoryData<string> RigNames => [.. Rigs.Keys];

    [Theory]
    [MemberData(nameof(RigNames))]
    public void FindsMassAndFrictionInClosedLoop(string name)
    {
        MadeUpRig rig = Rigs[name];

        // Without noise the search goes on to its last iteration, and a short log is enough.
        ParameterFit fit = Fit(rig, rig.Run(seed: 1, steps: rig.Noise == 0 ? 400 : 3000));

        Assert.Equal(1, fit.Estimates[0].Value / rig.Mass, 0.03);
        Assert.Equal(1, fit.Estimates[1].Value / rig.Friction, 0.03);
        Assert.Empty(fit.Uncertainty.Confounded());
        Assert.Equal(0, fit.LatenessSeconds);
        Assert.True(Series.Size(fit.Validation.After.Ahead)[0] < 0.8 * Series.Size(fit.Validation.Before.Ahead)[0]);
    }

    [Fact]
    public void IntervalsCoverTheTruthAndAreNoWiderThanTheyNeedBe()
    {
        var rig = new MadeUpRig();
        double[] misses = [.. Enumerable.Range(1, 20).SelectMany(seed => Fit(rig, rig.Run(seed, steps: 600)).Estimates
            .Zip([rig.Mass, rig.Friction], (found, truth) =>
                Math.Abs(found.Value - truth) / (found.High - found.Value)))];

        // Of 40 normal errors, 38 are expected within their intervals, and 13 beyond half of them.
        Assert.InRange(misses.Count(miss => miss < 1), 35, 40);
        Assert.InRange(misses.Count(miss => miss > 0.5), 5, 21);
    }

    [Fact]
    public void SaysWhichParametersOnlyActTogetherOrNotAtAll()
    {
        var rig = new MadeUpRig();

        // Friction is given for each kilogram here, so the log fixes it, and of mass and gain only the ratio.
        var fit = new ParameterFit(
            values => new MadeUpRig(values[0], values[0] * values[1], values[2]).Model(),
            [1, 3, 1, 7],
            rig.Run(seed: 1),
            MadeUpRig.SampleTime,
            CancellationToken.None);

        Assert.Equal([true, false, true, true], fit.Estimates.Select(Uncertainty.IsFree));
        Assert.Equal([0, 2], Assert.Single(fit.Uncertainty.Confounded()));
        Assert.Equal(1, fit.Estimates[1].Value / (rig.Friction / rig.Mass), 0.03);
        Assert.Equal(1, fit.Estimates[2].Value / fit.Estimates[0].Value / (rig.Gain / rig.Mass), 0.03);
        Assert.Equal(7, fit.Estimates[3].Value);
    }

    [Fact]
    public void NoticesADelayThatTheModelLacks()
    {
        var rig = new MadeUpRig { Delay = 1 };

        ParameterFit fit = Fit(rig, rig.Run(seed: 1) with { Delay = 0 });

        Assert.InRange(fit.LatenessSeconds / MadeUpRig.SampleTime, 0.7, 2);
    }

    [Fact]
    public void RefusesALogOfScraps()
    {
        var rig = new MadeUpRig { Dropped = 0.6 };

        Assert.Contains("Log every tick", Assert.Throws<ImpossibleJobException>(() => Fit(rig, rig.Run(1))).Message);
    }

    private static ParameterFit Fit(MadeUpRig rig, Experiment log) => new(
        values => (rig with { Mass = values[0], Friction = values[1] }).Model(),
        [rig.Mass / 1.3, rig.Friction / 0.7],
        log,
        MadeUpRig.SampleTime,
        CancellationToken.None);
}
