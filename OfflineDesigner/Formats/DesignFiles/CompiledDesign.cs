using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>A design file taken all the way: read, solved and turned into the board's gains.</summary>
internal sealed record CompiledDesign(DesignFile File, SteadyStateDesign Design, CompiledGains Gains)
{
    public Robot Robot => File.RequireRobot();

    /// <summary>Passes the reader's and the compiler's warnings to <paramref name="warn"/>.</summary>
    /// <exception cref="RefusalException">Names the file, the line and the key at fault.</exception>
    public static CompiledDesign Load(string path, Action<string>? warn = null)
    {
        DesignFile file = DesignFile.Load(path, warn);
        SteadyStateDesign design = file.SolveForBoard();
        CompiledGains gains = file.Compile(design);
        foreach (string warning in gains.Warnings)
        {
            warn?.Invoke(warning);
        }

        return new CompiledDesign(file, design, gains);
    }
}
