using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Compiler;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>The flags with which `run` adds an excitation to the law's inputs.</summary>
internal sealed class ExcitationFlags
{
    private const double DefaultSeconds = 0.25;

    private readonly Option<string> _share = new("--excite")
    {
        Description = "With --arm: add a random square wave to each input, for 'identify'. Its size is this share of "
            + $"half the input's range, at most {ExcitationPlan.MaxShare}.",
        HelpName = "SHARE",
    };

    private readonly Option<string> _time = new("--excite-time")
    {
        Description = $"The mean seconds between two of the wave's changes of sign. Default: {DefaultSeconds}.",
        HelpName = "T",
    };

    private readonly Option<string> _seed = new("--excite-seed")
    {
        Description = "Chooses the wave. Default: 1.",
        HelpName = "S",
    };

    public Option[] All => [_share, _time, _seed];

    public static double? Share(ParseResult parsed, Option<string> flag) => parsed.Number(
        flag, $"a share above 0 and at most {ExcitationPlan.MaxShare}",
            share => share is > 0 and <= ExcitationPlan.MaxShare);

    public Func<GainsFile, ExcitationPlan>? Read(ParseResult parsed, bool arms)
    {
        (double? share, double? time, long? seed) =
            (Share(parsed, _share), parsed.Positive(_time), parsed.Count(_seed, 0, int.MaxValue));
        return (share, time ?? seed) switch
        {
            (null, null) => null,
            (null, _) => throw new MalformedInputException("--excite-time and --excite-seed go with --excite SHARE."),
            _ when !arms => throw new MalformedInputException("--excite goes with --arm."),
            _ => file => ExcitationPlan.ForInputs(file, share.Value, time ?? DefaultSeconds, (int)(seed ?? 1)),
        };
    }
}
