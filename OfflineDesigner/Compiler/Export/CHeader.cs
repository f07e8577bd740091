using System.Text.RegularExpressions;
using RiskLqr.Shared;
using static RiskLqr.Compiler.CText;

namespace RiskLqr.Compiler;

/// <summary>A gains file as one header of C99, which is also C++. This is its frame and what a user calls.</summary>
internal sealed partial class CHeader(GainsFile file)
{
    public const string DefaultPrefix = "risklqr";

    private const string MixDeclarations = """
        /* What the last step asks of each output, with any dead band added. */
        static inline void risklqr_mix(const risklqr_state *s, int32_t *outputs);
        static inline void risklqr_mixf(const risklqr_state *s, float *outputs);
        """;

    private const string Helpers = """
        /* C leaves the shift of a negative number to the compiler. One that does not round down stops here. */
        typedef char risklqr_shift_rounds_down[(-3LL >> 1) == -2 ? 1 : -1];

        static inline int32_t risklqr_clamp(int64_t value, int32_t low, int32_t high, int flag, int *flags)
        {
            if (value < low || value > high) {
                *flags |= flag;
                return value < low ? low : high;
            }
            return (int32_t)value;
        }

        static inline int32_t risklqr_round(float counts, int *flags)
        {
            if (counts > -2147483648.0f && counts < 2147483648.0f) {
                return (int32_t)(counts < 0 ? counts - 0.5f : counts + 0.5f);
            }
            *flags |= counts < 0 || counts > 0 ? 0 : RISKLQR_NOT_A_NUMBER;
            return counts > 0 ? 2147483647 : -2147483647 - 1;
        }
        """;

    private readonly Gains _gains = file.Gains;
    private readonly Description _names = file.Description;
    private readonly CMotion? _motion = file.Gains.Motion is { } motion ? new CMotion(file, motion) : null;

    private bool HasMixer => _gains.Mixer.Length > 0;

    private bool HasHeldEstimator => _gains.HeldEstimator is not null;

    /// <summary>Whether names that start with it and an underscore are free to use in C and C++.</summary>
    public static bool IsPrefix(string prefix) => Prefix().IsMatch(prefix);

    public string Text(string prefix = DefaultPrefix)
    {
        if (!IsPrefix(prefix))
        {
            throw new ArgumentException("The prefix is not a name in C.", nameof(prefix));
        }

        // The guard holds the CRC, so that other gains under the same prefix clash and are not passed over.
        string guard = $"risklqr_{_gains.Crc:X8}_H";
        string code = Paragraphs(
            $"#ifndef {guard}\n#define {guard}\n\n#include <stdint.h>",
            Constants(),
            _motion?.Types,
            Declarations(),
            If(_motion is not null, CMotion.Declarations),
            If(HasMixer, MixDeclarations),
            "/* ---- The rest is how they work. ---- */",
            Helpers,
            new CArithmetic(file, _motion).Text,
            InCounts(),
            InUnits(),
            If(HasMixer, Mix()),
            "#endif\n");
        string named = DefaultName().Replace(
            code, name => (char.IsUpper(name.Value[0]) ? prefix.ToUpperInvariant() : prefix) + "_");
        return (CHeading.For(file) + "\n" + named).ReplaceLineEndings("\n");
    }

    private string Constants() => $$"""
        #define RISKLQR_PERIOD_MICROS {{_gains.PeriodMicros}}L
        #define RISKLQR_SETTLE_TICKS {{_gains.SettleTicks}}L /* idle ticks until the estimate can be trusted */
        #define RISKLQR_SENSORS {{_names.Sensors.Count}}
        #define RISKLQR_STATES {{_gains.PlantStates}}
        #define RISKLQR_ESTIMATES {{_names.States.Count}} /* the states, then any delayed inputs and added states */
        #define RISKLQR_INPUTS {{_names.Inputs.Count}}
        #define RISKLQR_OUTPUTS {{_gains.Mixer.Length}}

        /* The functions return 0, or a sum of these. */
        #define RISKLQR_STATE_LIMIT {{(int)Saturation.State}} /* a state is beyond its limit: stop the motors */
        #define RISKLQR_INPUT_LIMIT {{(int)Saturation.Input}} /* an input saturated */
        #define RISKLQR_OUTPUT_LIMIT {{(int)Saturation.Output}} /* all inputs were scaled down to fit the outputs */
        #define RISKLQR_READING_LIMIT 8 /* a reading is outside its plausible range: stop the motors */
        #define RISKLQR_NOT_A_NUMBER 16 /* a float was NaN, and none was used: stop the motors */
        #define RISKLQR_NOT_AT_REST 32 /* no inputs within their limits hold the plant at this setpoint */
        #define RISKLQR_FAULTS (RISKLQR_STATE_LIMIT | RISKLQR_READING_LIMIT | RISKLQR_NOT_A_NUMBER)
        """;

    private string Declarations() => $$"""
        /* All in counts. Read them freely, but write none: the proof against overflow rests on their ranges. */
        typedef struct {
            int64_t bias[RISKLQR_INPUTS];
            int32_t y[RISKLQR_SENSORS];
            int32_t x[RISKLQR_ESTIMATES];
            int32_t u[RISKLQR_INPUTS];
            {{If(HasMixer, "int32_t commands[RISKLQR_OUTPUTS];")}}
            {{If(_motion is not null, CMotion.Fields)}}
            {{If(HasHeldEstimator, "int was_idle;")}}
        } risklqr_state;

        /* Once, before all else. */
        static inline void risklqr_reset(risklqr_state *s);

        /* Every period while the motors run. Apply the inputs at once. The forms that end in f take and give units. */
        static inline int risklqr_step(risklqr_state *s, const int32_t *readings, int32_t *inputs);
        static inline int risklqr_stepf(risklqr_state *s, const float *y, float *u);

        /* Every period while the motors are off. It keeps the estimate up to date, and clears the setpoint. */
        static inline int risklqr_idle(risklqr_state *s, const int32_t *readings);
        static inline int risklqr_idlef(risklqr_state *s, const float *y);

        /* A value for each of the plant's states. Unless it returns 0, the setpoint stays where it was. */
        static inline int risklqr_set_setpoint(risklqr_state *s, const int32_t *setpoint);
        static inline int risklqr_set_setpointf(risklqr_state *s, const float *setpoint);

        /* The estimate of each of the plant's states. */
        static inline void risklqr_estimatef(const risklqr_state *s, float *x);
        """;

    private string InCounts() => $$"""
        static inline void risklqr_reset(risklqr_state *s)
        {
            {{Lines(_names.Sensors, (_, i) => $"s->y[{i}] = 0;")}}
            {{Lines(_names.States, (_, i) => $"s->x[{i}] = 0;")}}
            {{If(HasHeldEstimator, "s->was_idle = 0;")}}
            risklqr_apply_idle(s);
            risklqr_clear_setpoint(s);
        }

        static inline int risklqr_step(risklqr_state *s, const int32_t *readings, int32_t *inputs)
        {
            int flags = risklqr_read(s, readings);
            flags |= {{If(HasHeldEstimator, "s->was_idle ? risklqr_filter_held(s) : ")}}risklqr_filter(s);
            {{If(HasHeldEstimator, "s->was_idle = 0;")}}
            flags |= risklqr_law(s);
            {{Lines(_names.Inputs, (_, i) => $"inputs[{i}] = s->u[{i}];")}}
            return flags;
        }

        static inline int risklqr_idle(risklqr_state *s, const int32_t *readings)
        {
            const int flags = risklqr_read(s, readings);
            risklqr_apply_idle(s);
            risklqr_clear_setpoint(s);
            {{If(HasHeldEstimator, "s->was_idle = 1;")}}
            return flags | risklqr_filter{{If(HasHeldEstimator, "_held")}}(s);
        }
        """;

    private string InUnits() => $$"""
        static inline int risklqr_to_readings(const float *y, int32_t *readings)
        {
            int flags = 0;
            {{Rounded(_names.Sensors, "y", "readings")}}
            return flags;
        }

        static inline int risklqr_stepf(risklqr_state *s, const float *y, float *u)
        {
            int32_t readings[RISKLQR_SENSORS], inputs[RISKLQR_INPUTS];
            int flags = risklqr_to_readings(y, readings);
            if (flags) {
                risklqr_apply_idle(s);
            } else {
                flags = risklqr_step(s, readings, inputs);
            }
            {{Values(_names.Inputs.Select(input => input.Scale), "s->u", "u")}}
            return flags;
        }

        static inline int risklqr_idlef(risklqr_state *s, const float *y)
        {
            int32_t readings[RISKLQR_SENSORS];
            if (risklqr_to_readings(y, readings)) {
                risklqr_apply_idle(s);
                risklqr_clear_setpoint(s);
                return RISKLQR_NOT_A_NUMBER;
            }
            return risklqr_idle(s, readings);
        }

        static inline int risklqr_set_setpointf(risklqr_state *s, const float *setpoint)
        {
            int flags = 0;
            int32_t counts[RISKLQR_STATES];
            {{Rounded(file.PlantStates, "setpoint", "counts")}}
            return flags ? flags : risklqr_set_setpoint(s, counts);
        }

        static inline void risklqr_estimatef(const risklqr_state *s, float *x)
        {
            {{Values(file.PlantStates.Select(state => state.Scale), "s->x", "x")}}
        }
        """;

    private string Mix() => $$"""
        static inline void risklqr_mix(const risklqr_state *s, int32_t *outputs)
        {
            {{Lines(_gains.Wiring.Outputs, (output, i) => $"outputs[{i}] = {Command(i, output.DeadBand)};")}}
        }

        static inline void risklqr_mixf(const risklqr_state *s, float *outputs)
        {
            int32_t counts[RISKLQR_OUTPUTS];
            risklqr_mix(s, counts);
            {{Values(_gains.Mixer.Select((_, i) => new Scale(file.OutputStep(i), 0)), "counts", "outputs")}}
        }
        """;

    private static string Command(int i, int deadBand) => $"s->commands[{i}]"
        + If(deadBand != 0, $" + (s->commands[{i}] > 0 ? {deadBand} : s->commands[{i}] < 0 ? -{deadBand} : 0)");

    private static string Rounded(IEnumerable<ScaledSignal> signals, string from, string to) =>
        Lines(signals, (signal, i) => $"{to}[{i}] = risklqr_round({Counts($"{from}[{i}]", signal.Scale)}, &flags);");

    private static string Values(IEnumerable<Scale> scales, string from, string to) =>
        Lines(scales, (scale, i) => $"{to}[{i}] = {Value($"{from}[{i}]", scale)};");

    [GeneratedRegex(@"\A[A-Za-z](_?[A-Za-z0-9])*\z")]
    private static partial Regex Prefix();

    [GeneratedRegex("risklqr_|RISKLQR_")]
    private static partial Regex DefaultName();
}
