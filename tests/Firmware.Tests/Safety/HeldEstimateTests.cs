using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using static RiskLqr.Compiler.Tests.Sample;
using static RiskLqr.Firmware.Tests.Pendulum;

namespace RiskLqr.Firmware.Tests;

/// <summary>Each robot is held in a state that is known by hand, and must be armed with that as its estimate.</summary>
public class HeldEstimateTests
{
    private static readonly double[] Leaning = [0.02, 0, 0.05, 0];

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_leaning_pole_is_not_taken_to_be_falling(int delay) =>
        AssertArmsWith(Leaning, Designed(A, B, C, Limits, delay));

    [Fact]
    public void Units_and_the_order_of_the_states_do_not_matter()
    {
        // rate in °/s, x in mm, tilt in degrees, v in km/s
        var t = Rows([0, 0, 0, 57.3], [1000, 0, 0, 0], [0, 0, 57.3, 0], [0, 1e-3, 0, 0]);
        double[] Moved(double[] x) => [.. t * Vector<double>.Build.Dense(x)];

        AssertArmsWith(Moved(Leaning), Designed(t * A * t.Inverse(), t * B, C * t.Inverse(), Moved(Limits)));
    }

    [Fact]
    public void Wide_limits_on_the_positions_do_not_make_it_move() =>
        AssertArmsWith(Leaning, Designed(A, B, C, [500, 0.5, 3, 1]));

    [Fact]
    public void A_gyro_an_accelerometer_that_also_feels_speed_and_an_encoder_on_the_body_agree() =>
        AssertArmsWith(Leaning, Designed(A, B, Rows([25, 0, -1, 0], [0, 0.3, 1, 0], [0, 0, 0, 1]), Limits));

    [Fact]
    public void With_nothing_that_tells_up_the_robot_is_taken_to_be_upright() =>
        AssertArmsWith([0.02, 0, 0, 0], Designed(A, B, Rows([25, 0, -1, 0], [0, 0, 0, 1]), Limits));

    [Fact]
    public void The_motors_current_is_not_taken_to_be_what_holds_it()
    {
        Matrix<double> a = A.Append(B).Stack(Rows([0, -20, 0, 0, -40]));

        AssertArmsWith([.. Leaning, 0], Designed(a, Rows([0], [0], [0], [0], [40]), C.Resize(2, 5), [.. Limits, 12]));
    }

    [Fact]
    public void A_state_that_is_seen_through_a_lagging_sensor_follows_it()
    {
        Matrix<double> a = A.Resize(4, 5).Stack(Rows([0, 0, 50, 0, -50]));
        Matrix<double> c = Rows([1, 0, 0, 0, 0], [0, 0, 0, 0, 1]);

        AssertArmsWith([.. Leaning, 0.05], Designed(a, B.Resize(5, 1), c, [.. Limits, 0.26]));
    }

    [Fact]
    public void A_mass_between_two_springs_rests_where_they_balance()
    {
        Matrix<double> a = Rows([0, 1, 0, 0], [-30, -1, 30, 0], [0, 0, 0, 1], [30, 0, -40, -2]);

        AssertArmsWith([0.08, 0, 0.06, 0], Designed(a, Rows([0], [1], [0], [0]), Rows([1, 0, 0, 0]), [1, 3, 1, 3]));
    }

    [Fact]
    public void The_hand_is_not_learnt_as_a_load() =>
        AssertArmsWith([.. Leaning, 0], Designed(A, B, C, Limits, integrates: true));

    [Fact]
    public void A_gyros_bias_of_20_degrees_a_second_is_measured_beside_a_speed_from_an_encoder()
    {
        Matrix<double> c = C.Stack(Rows([0, 1, 0, 0], [0, 0, 0, 1]));
        GainsFile file =
            Designed(A, B, c, Limits, describe: y => y.WithMeanOverStep(2).WithBias(3, 0.35)).Compile().File;

        double[] estimate = Run(new TestBench(file.Gains), file, [0.02, 0.05, 0, 0.349], file.Gains.SettleTicks);

        Assert.All([.. Leaning, 0, 0.349], (value, i) => Assert.Equal(value, estimate[i], i == 5 ? 0.004 : 2e-4));
    }

    [Fact]
    public void Of_two_sensors_for_one_state_the_quieter_counts_for_more()
    {
        GainsFile file = Designed(A, B, C.Stack(Rows([1, 0, 0, 0])), Limits, noise: [1e-9, 1e-9, 9e-9]).Compile().File;

        Assert.Equal(0.021, Run(new TestBench(file.Gains), file, [0.02, 0, 0.03], 3)[0], 1e-8);
    }

    [Fact]
    public void A_noisy_sensor_is_smoothed()
    {
        GainsFile file = Designed(A, B, C, Limits, noise: [1e-9, 1e-4]).Compile().File;
        var bench = new TestBench(file.Gains);
        Run(bench, file, [0, 0.05], 400);

        Assert.Equal(0.05 + (0.01 * Pendulum.Period / 0.1), Run(bench, file, [0, 0.06], 1)[2], 1e-8);
    }

    [Fact]
    public void Once_the_motors_run_the_filter_takes_over_and_after_a_stop_it_lets_go()
    {
        GainsFile file = Designed(A, B, C, Limits).Compile().File;
        var bench = new TestBench(file.Gains);
        Run(bench, file, [0, 0.05], file.Gains.SettleTicks);

        Assert.NotEqual(0, Run(bench, file, [0, 0.05], 2, TestEvents.Arm)[3], 1e-3);
        Assert.Equal(0, Run(bench, file, [0, 0.05], 2, TestEvents.Disarm)[3], 1e-8);
    }

    private static void AssertArmsWith(double[] held, Sample sample)
    {
        GainsFile file = sample.Compile().File;
        Matrix<double> c = sample.Loop.Filter!.C;
        double[] y = [.. c.Resize(c.RowCount, held.Length) * Vector<double>.Build.Dense(held)];
        var bench = new TestBench(file.Gains);
        Run(bench, file, y, file.Gains.SettleTicks);

        double[] estimate = Run(bench, file, y, 1, TestEvents.Arm);

        Assert.True(bench.Controller.Supervisor.IsArmed);
        Assert.All(held, (value, i) => Assert.Equal(value, estimate[i], 2e-4 * file.StateLimits(i).Max));
    }
}
