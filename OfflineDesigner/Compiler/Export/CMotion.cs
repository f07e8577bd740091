using RiskLqr.Shared;
using static System.FormattableString;
using static RiskLqr.Compiler.CText;

namespace RiskLqr.Compiler;

/// <summary>The firmware's AxisProfile and MovingSetpoint as C, for gains whose setpoint can move.</summary>
internal sealed class CMotion(GainsFile file, Motion motion)
{
    public const string Fields = """
        struct risklqr_axis axes[RISKLQR_AXES];
            int is_moving;
        """;

    public const string Declarations = """
        /*
         * Sends each axis of the setpoint to a target, at no more than its speed. The speed 0 brakes to a stop, and -1
         * moves as risklqr_set_setpoint does. Unless it returns 0, nothing changes.
         */
        static inline int risklqr_drive(risklqr_state *s, const int32_t *targets, const int32_t *speeds);
        static inline int risklqr_drivef(risklqr_state *s, const float *targets, const float *speeds);
        """;

    private const string Profile = """
        static inline void risklqr_order(struct risklqr_axis *axis, int64_t target, int32_t speed, int32_t usual)
        {
            axis->target = target;
            axis->cruise = speed < 0 ? usual : speed;
            if (speed < 0 && usual == 0) {
                axis->position = target;
                axis->speed = 0;
            }
        }

        /* One tick of an axis whose acceleration is at most a. Gives its position, speed and acceleration in m. */
        static inline int risklqr_profile(
            struct risklqr_axis *axis, int64_t a, int shift, int32_t low, int32_t high, int32_t *m)
        {
            const int64_t direction = axis->target < axis->position ? -1 : 1;
            const int64_t distance = direction * (axis->target - axis->position), speed = direction * axis->speed;
            const int64_t steps = speed > 0 ? speed / a : 0;
            int64_t next = axis->cruise;
            int unused = 0;

            /* Braking from v covers (n + 1)v - an(n + 1)/2, where n = floor(v / a). */
            for (int64_t n = steps > 0 ? steps - 1 : 0; n <= steps + 1; n++) {
                const int64_t stoppable = (distance + a * n * (n + 1) / 2) / (n + 1);
                next = stoppable < next ? stoppable : next;
            }
            next = direction * (next > speed + a ? speed + a : next < speed - a ? speed - a : next);
            m[0] = risklqr_clamp(axis->position >> shift, low, high, 0, &unused);
            m[1] = (int32_t)axis->speed;
            m[2] = (int32_t)(next - axis->speed);
            axis->speed = next;
            axis->position += next;
            return next != 0 || m[1] != 0;
        }

        static inline int64_t risklqr_within(int64_t sum, int64_t room)
        {
            return sum > room ? room : sum < -room ? -room : sum;
        }

        static inline int32_t risklqr_speed(float counts, int32_t fastest, int *flags)
        {
            const int32_t speed = risklqr_round(counts, flags);
            return counts < 0 ? -1 : speed < fastest ? speed : fastest;
        }
        """;

    private readonly Gains _gains = file.Gains;

    public string Types => $$"""
        #define RISKLQR_AXES {{motion.Axes.Length}}
        struct risklqr_axis {
            int64_t position, speed, target, cruise;
        };
        """;

    /// <summary>Statements that put every axis at rest at the origin.</summary>
    public string Reset => Lines(motion.Axes, (_, i) => $"risklqr_order(&s->axes[{i}], 0, -1, 0);")
        + "\n    s->is_moving = 0;";

    public string Functions => string.Join("\n\n", Profile, Advance(), Drive());

    /// <summary>Statements that send every axis to its place among the states.</summary>
    public string GoTo(string[] states) => Order(i => states[motion.Axes[i].State], _ => "-1", motion.IsLimited);

    /// <summary>Of an axis's speed, in its state's units a second.</summary>
    public static Scale SpeedScale(GainsFile file, MotionAxis axis) =>
        new(Math.ScaleB(file.PlantStates[axis.State].Scale.Step, -axis.Shift) / file.SampleTime, 0);

    private MapRow Range(MotionAxis axis) => _gains.Estimator[axis.State];

    private string Order(Func<int, string> target, Func<int, string> speed, bool isMoving) =>
        Lines(motion.Axes, (axis, i) =>
            $"risklqr_order(&s->axes[{i}], {target(i)} * {1L << axis.Shift}LL, {speed(i)}, {axis.UsualSpeed});")
        + $"\n    s->is_moving = {(isMoving ? 1 : 0)};";

    private string Advance()
    {
        string[] signals = Entries("m", Motion.SignalsPerAxis * motion.Axes.Length);
        FormattableString Move(MotionAxis axis, int i)
        {
            string limits = Invariant($"{axis.MaxAcceleration}, {axis.Shift}, {Range(axis).Min}, {Range(axis).Max}");
            return $"s->is_moving |= risklqr_profile(&s->axes[{i}], {limits}, &{signals[Motion.SignalsPerAxis * i]});";
        }

        FormattableString Add(MapRow row, int i)
        {
            int up = _gains.Law[i].Shift - row.Shift;
            string sum = Sum(Long(row.Bias), row.Coefficients, signals), room = Long((2 * MapRow.SumLimit) >> up);
            return $"s->bias[{i}] += {Long(1L << up)} * risklqr_within({Continued}{sum},{Continued}{room});";
        }

        return $$"""
            /* Moves the setpoint on by a tick, and puts it into the law's biases. */
            static inline void risklqr_advance(risklqr_state *s)
            {
                int32_t m[{{signals.Length}}];
                s->is_moving = 0;
                {{Lines(motion.Axes, Move)}}
                risklqr_bias_at_origin(s);
                {{Lines(motion.Rows, Add)}}
            }
            """;
    }

    private string Drive()
    {
        FormattableString Check(MotionAxis axis, int i) => $"""
            risklqr_clamp(targets[{i}], {Range(axis).Min}, {Range(axis).Max}, RISKLQR_STATE_LIMIT, &flags);
                risklqr_clamp(speeds[{i}], -1, {axis.MaxSpeed}, RISKLQR_STATE_LIMIT, &flags);
            """;
        FormattableString Convert(MotionAxis axis, int i)
        {
            string target = Counts($"targets[{i}]", file.PlantStates[axis.State].Scale);
            string speed = Counts($"speeds[{i}]", SpeedScale(file, axis));
            return $"""
                to[{i}] = risklqr_round({target}, &flags);
                    at[{i}] = risklqr_speed({speed}, {axis.MaxSpeed}, &flags);
                """;
        }

        return $$"""
            static inline int risklqr_drive(risklqr_state *s, const int32_t *targets, const int32_t *speeds)
            {
                int flags = 0;
                {{Lines(motion.Axes, Check)}}
                if (flags) {
                    return flags;
                }
                {{Order(i => $"targets[{i}]", i => $"speeds[{i}]", isMoving: true)}}
                return 0;
            }

            static inline int risklqr_drivef(risklqr_state *s, const float *targets, const float *speeds)
            {
                int flags = 0;
                int32_t to[RISKLQR_AXES], at[RISKLQR_AXES];
                {{Lines(motion.Axes, Convert)}}
                return flags ? flags : risklqr_drive(s, to, at);
            }
            """;
    }
}
