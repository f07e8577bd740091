using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace RiskLqr.Cli.Tests;

/// <summary>Builds and runs C and C++ with every warning as an error. Tests skip where there is no compiler.</summary>
internal static class CProgram
{
    private static readonly string[] Strict =
        ["-Wall", "-Wextra", "-pedantic", "-Wconversion", "-Wshadow", "-Wdouble-promotion", "-Werror"];

    /// <summary>C99, which ends at the first undefined behaviour. Returns the program's path.</summary>
    public static string Build(string source)
    {
        string program = Path.ChangeExtension(source, "out");
        Compile("cc", "-std=c99", "-fsanitize=undefined,float-cast-overflow", "-fsanitize-undefined-trap-on-error",
            source, "-o", program);
        return program;
    }

    public static void CheckAsCpp(string source) => Compile("c++", "-x", "c++", "-std=c++11", "-fsyntax-only", source);

    /// <summary>The whole numbers in each line that the program prints.</summary>
    public static int[][] Run(string program, params string[] args) =>
    [
        .. Start(program, args).Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line =>
            line.Trim().Split(' ').Select(word => int.Parse(word, CultureInfo.InvariantCulture)).ToArray()),
    ];

    private static void Compile(string compiler, params string[] args)
    {
        try
        {
            Start(compiler, [.. Strict, .. args]).Succeeded();
        }
        catch (Win32Exception)
        {
            Skip.If(true, $"There is no compiler called {compiler}.");
        }
    }

    private static ToolRun Start(string program, string[] args) => ToolRun.OfProcess(new ProcessStartInfo(program, args)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    });
}
