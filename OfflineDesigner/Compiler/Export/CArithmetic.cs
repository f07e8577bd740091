using RiskLqr.Shared;
using static System.FormattableString;
using static RiskLqr.Compiler.CText;

namespace RiskLqr.Compiler;

/// <summary>
/// The firmware's SignalChain and Setpoint as straight-line C with the gains as constants. The sums cannot overflow for
/// the reason that the board's cannot: every signal in them was clamped to the range that the gains were checked for.
/// </summary>
internal sealed class CArithmetic(GainsFile file, CMotion? motion)
{
    private readonly Gains _gains = file.Gains;
    private readonly string[] _x = Entries("s->x", file.Gains.Estimator.Length);
    private readonly string[] _u = Entries("s->u", file.Gains.Law.Length);
    private readonly string[] _y = Entries("s->y", file.Gains.Wiring.Sensors.Length);

    public string Text => Paragraphs(
        Read(),
        Estimator("filter", "The next estimate, from the last one, its inputs and the readings.", _gains.Estimator),
        _gains.HeldEstimator is { } held ? Estimator("filter_held", "The same while the motors are off.", held) : null,
        HasMixer ? Mixer() : null,
        Rest(),
        motion?.Functions,
        Setpoint(),
        Law());

    private bool HasMixer => _gains.Mixer.Length > 0;

    private static FormattableString Take(string target, string source, int min, int max, string flag) =>
        $"{target} = risklqr_clamp({source}, {min}, {max}, RISKLQR_{flag}_LIMIT, &flags);";

    private string Read() => $$"""
        static inline int risklqr_read(risklqr_state *s, const int32_t *readings)
        {
            int flags = 0;
            {{Lines(_gains.Wiring.Sensors, (y, i) => Take(_y[i], $"readings[{i}]", y.Min, y.Max, "READING"))}}
            return flags;
        }
        """;

    private string Estimator(string name, string summary, MapRow[] rows)
    {
        // A gust or a load at its limit is no fault of the robot.
        string Next(MapRow row, int state) => Clamped(
            Shifted(row, [.. _x, .. _u, .. _y]),
            row,
            state < rows.Length - file.AddedStates.Count ? "RISKLQR_STATE_LIMIT" : "0");
        return $$"""
            /* {{summary}} */
            static inline int risklqr_{{name}}(risklqr_state *s)
            {
                int flags = 0;
                {{Lines(rows, (row, i) => $"const int32_t x{i} = {Next(row, i)};")}}
                {{Lines(_x, (state, i) => $"{state} = x{i};")}}
                return flags;
            }
            """;
    }

    private string Mixer()
    {
        FormattableString Command(MapRow row, int i) =>
            $"s->commands[{i}] = {Clamped(Shifted(row, _u), row, "RISKLQR_OUTPUT_LIMIT")};";
        FormattableString Fit(MapRow row, int _) =>
            $"scale = risklqr_fit(scale, {row.Bias >> row.Shift}, {row.Min}, {row.Max},{Continued}{Shifted(row, _u)});";
        return $$"""
            static inline int risklqr_mixer(risklqr_state *s)
            {
                int flags = 0;
                {{Lines(_gains.Mixer, Command)}}
                return flags;
            }

            static inline int64_t risklqr_fit(int64_t scale, int64_t neutral, int64_t low, int64_t high, int64_t wanted)
            {
                if (wanted < low || wanted > high) {
                    const int64_t fits = ((wanted < low ? low : high) - neutral) * (1LL << 30) / (wanted - neutral);
                    return fits < scale ? fits : scale;
                }
                return scale;
            }

            /* Clamping one output alone would turn the robot. Scaling all inputs keeps their direction. */
            static inline int risklqr_scale_to_fit(risklqr_state *s)
            {
                int64_t scale = 1LL << 30;
                {{Lines(_gains.Mixer, Fit)}}
                {{Lines(_u, (input, _) => $"{input} = (int32_t)({input} * scale / (1LL << 30));")}}
                risklqr_mixer(s);
                return RISKLQR_OUTPUT_LIMIT;
            }
            """;
    }

    private string Law()
    {
        string Input(MapRow row, int i) => Shifted(Sum(Invariant($"s->bias[{i}]"), row.Coefficients, _x), row.Shift);
        return $$"""
            /* u = Kx + l + h. The bias holds l, h and the setpoint. */
            static inline int risklqr_law(risklqr_state *s)
            {
                int flags = 0;
                {{If(motion is not null, "if (s->is_moving) {\n        risklqr_advance(s);\n    }")}}
                {{Lines(_gains.Law, (row, i) => $"{_u[i]} = {Clamped(Input(row, i), row, "RISKLQR_INPUT_LIMIT")};")}}
                return {{If(HasMixer, "risklqr_mixer(s) ? flags | risklqr_scale_to_fit(s) : ")}}flags;
            }
            """;
    }

    private string Rest() => $$"""
        /* The inputs that the plant feels while its outputs are safe. */
        static inline void risklqr_apply_idle(risklqr_state *s)
        {
            {{Lines(_gains.IdleInputs, (idle, i) => $"{_u[i]} = {idle};")}}
            {{If(HasMixer, "risklqr_mixer(s);")}}
        }

        static inline void risklqr_bias_at_origin(risklqr_state *s)
        {
            {{Lines(_gains.Law, (row, i) => $"s->bias[{i}] = {Long(row.Bias + Offsets(i))};")}}
        }
        """;

    private string Setpoint()
    {
        // r is the setpoint, the rest of the estimate that goes with it, and the inputs that hold the plant there.
        MapRow[] limits = [.. _gains.Estimator, .. _gains.Law];
        string[] r = Entries("r", limits.Length);
        int given = _gains.PlantStates;

        // The rows beyond r are each state's drift, which is only checked.
        FormattableString Follows(MapRow row, int i)
        {
            (string target, MapRow limit) =
                given + i < r.Length ? (r[given + i] + " = ", limits[given + i]) : ("", row);
            var both = new MapRow([], 0, 0, Math.Max(row.Min, limit.Min), Math.Min(row.Max, limit.Max));
            return $"{target}{Clamped(Shifted(row, r), both, "RISKLQR_NOT_AT_REST")};";
        }

        // u = K(x − x*) + u* + l + h
        string Bias(MapRow row, int i) => Sum(
            Long(_gains.SetpointBiases[i] + Offsets(i)),
            [.. row.Coefficients.Select(coefficient => -coefficient), 1L << row.Shift],
            [.. r[.._x.Length], r[_x.Length + i]]);
        string step = Lines(_gains.Law, (row, i) => $"s->bias[{i}] = {Bias(row, i)};");
        return $$"""
            static inline void risklqr_clear_setpoint(risklqr_state *s)
            {
                {{motion?.Reset}}
                risklqr_bias_at_origin(s);
            }

            static inline int risklqr_set_setpoint(risklqr_state *s, const int32_t *setpoint)
            {
                int flags = 0;
                int32_t r[RISKLQR_ESTIMATES + RISKLQR_INPUTS];
                {{Lines(limits[..given], (row, i) => Take(r[i], $"setpoint[{i}]", row.Min, row.Max, "STATE"))}}
                if (flags) {
                    return flags;
                }
                {{Lines(_gains.Setpoint, Follows)}}
                if (flags) {
                    return flags;
                }
                {{motion?.GoTo(r)}}
                {{If(_gains.Motion is not { IsLimited: true }, step)}}
                return 0;
            }
            """;
    }

    // l + h
    private long Offsets(int input) => _gains.RiskTerms[input] + _gains.MeanTerms[input];
}
