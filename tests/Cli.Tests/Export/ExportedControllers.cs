using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

/// <summary>
/// Every example, the released samples and some generated designs, exported under prefixes of their own into one
/// program. It is built once, and makes the calls that a test lists.
/// </summary>
public sealed class ExportedControllers : IDisposable
{
    private const int GeneratedDesigns = 6;

    private const string SmoothMoves = "[setpoint]\nstates = [\"x\"]\nmax_speed = 3\nmax_acceleration = 1\n";

    // Each call is a number and its arguments. A float goes in and out as its bits.
    private const string Driver = """
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>

        static FILE *calls;
        static int32_t in[32], out[32];
        static float real_in[32], real_out[32];

        static int next(int *call)
        {
            int count, value;
            if (fscanf(calls, "%d %d", call, &count) != 2) return 0;
            for (int i = 0; i < count && fscanf(calls, "%d", &value) == 1; i++) in[i] = value;
            memcpy(real_in, in, sizeof in);
            return 1;
        }

        static void print(const void *words, int count)
        {
            memmove(out, words, sizeof *out * (size_t)count);
            for (int i = 0; i < count; i++) printf(" %ld", (long)out[i]);
        }

        #define CALLS(p, P, mix, drive) { \
            p##_state s; \
            memset(&s, 0x5A, sizeof s); \
            p##_reset(&s); \
            for (int call; next(&call); puts("")) { \
                printf("%d", call == 0 ? p##_step(&s, in, out) : call == 1 ? p##_idle(&s, in) \
                    : call == 2 ? p##_set_setpoint(&s, in) : call == 3 ? p##_stepf(&s, real_in, real_out) \
                    : call == 4 ? p##_idlef(&s, real_in) : call == 5 ? p##_set_setpointf(&s, real_in) : drive); \
                print(call == 0 ? (void *)out : call == 3 ? (void *)real_out : (void *)s.u, P##_INPUTS); \
                print(s.x, P##_ESTIMATES); \
                mix; \
                print(out, P##_OUTPUTS); \
            } \
        }
        """;

    private readonly ScratchFolder _folder = new();
    private readonly Lazy<string> _program;

    public ExportedControllers()
    {
        Examples = [.. Directory.GetFiles(Repository.PathOf("examples"), "*.toml").Order().Select(Design)];
        Files =
        [
            .. Examples,
            Design(Sample.Frozen("robot.toml")),
            Design(_folder.Write("smooth.toml", Sample.Paper + SmoothMoves)),
            StoredGains.Open(Repository.PathOf("tests/Firmware.Tests/Frozen/cart-v1.rlqr")),
            .. Enumerable.Range(0, GeneratedDesigns).Select(Generate),
        ];
        IEnumerable<string> includes = Files.Select((file, i) =>
            $"#include \"{Path.GetFileName(_folder.Write($"c{i}.h", new CHeader(file).Text($"c{i}")))}\"");
        Source = _folder.Write("main.c", string.Join('\n',
        [
            .. includes, Driver, "int main(int count, char **args) { calls = fopen(args[count - 1], \"r\");",
            .. Files.Select(Case), "return 0; }\n",
        ]));
        _program = new Lazy<string>(() => CProgram.Build(Source));
    }

    internal enum Call
    {
        Step,
        Idle,
        SetSetpoint,
        StepInUnits,
        IdleInUnits,
        SetSetpointInUnits,

        // The targets, then the speeds.
        Drive,
        DriveInUnits,
    }

    internal GainsFile[] Examples { get; }

    internal GainsFile[] Files { get; }

    internal string Source { get; }

    public void Dispose() => _folder.Dispose();

    /// <summary>After each call from a reset on: its flags, the inputs, the estimate and the outputs.</summary>
    internal int[][] Run(GainsFile file, IEnumerable<(Call Call, int[] Words)> calls) => CProgram.Run(
        _program.Value,
        $"{Array.IndexOf(Files, file)}",
        _folder.Write("calls", string.Concat(calls.Select(each =>
            FormattableString.Invariant($"{(int)each.Call} {each.Words.Length} {string.Join(' ', each.Words)}\n")))));

    private static string Case(GainsFile file, int i)
    {
        string mix = file.Gains.Mixer.Length > 0 ? $"c{i}_mix(&s, out)" : "(void)0";
        string drive = file.Gains.Motion is null
            ? "0"
            : $"call == 6 ? c{i}_drive(&s, in, in + C{i}_AXES) : c{i}_drivef(&s, real_in, real_in + C{i}_AXES)";
        return $"if (atoi(args[1]) == {i}) CALLS(c{i}, C{i}, {mix}, {drive})";
    }

    private static GainsFile Design(string path) => CompiledDesign.Load(path).Gains.File;

    // Dense plants with lopsided limits, and by turns a filter, a delay, gusts and integral action.
    private static GainsFile Generate(int seed)
    {
        var random = new Random(seed);
        int n = random.Next(2, 7), m = random.Next(1, 3);
        Matrix<double> Drawn(int rows, int columns) =>
            Matrix<double>.Build.Dense(rows, columns, (_, _) => random.NextDouble() - 0.5);
        Signal[] Signals(string stem, int count) => [.. Enumerable.Range(1, count).Select(i =>
            new Signal(stem + i, "", new Interval(random.Next(-20, 2), 2 + (20 * random.NextDouble()))))];

        var plant = new Plant(Matrix<double>.Build.DenseIdentity(n) - (0.3 * Drawn(n, n)), Drawn(n, m), 0.02);
        Disturbance pushes = Disturbance.FromChannels(plant.B, [.. Enumerable.Repeat(Channel.Gamma(1, 0.1), m)]);
        var problem = new DesignProblem(
            plant,
            Matrix<double>.Build.DenseIdentity(n),
            Matrix<double>.Build.DenseIdentity(m),
            seed % 3 == 1 ? pushes.WithMemory(0.02, 0.3) : pushes,
            measurement: seed % 2 == 0 ? null : new(Drawn(n, n), 1e-4 * Matrix<double>.Build.DenseIdentity(n)),
            inputDelay: random.Next(3));
        var robot = new Robot("generated", Signals("x", n), Signals("u", m))
        {
            Outputs = [.. Enumerable.Range(0, m + 1).Select(i => new PulseOutput($"o{i}", 25 + i, 100, 1400))],
            Mixer = 200 * Drawn(m + 1, m),
        };
        problem = seed % 3 == 2 ? problem.WithIntegral(["x1"]) : problem;
        return GainsCompiler.Compile(Designer.SteadyState(problem, RiskGoal.Mu(1)), robot).File;
    }
}
