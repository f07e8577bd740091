using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>What was meant by an unknown key: a mistyped one, another tool's word, or one of another table.</summary>
internal static class KeyAdvice
{
    /// <summary>A sentence with a space in front, or nothing.</summary>
    public static string For(string name, string[] keys)
    {
        if (OurWordFor(name) is { } word && keys.Contains(word))
        {
            return word == "variance"
                ? " Give 'variance', the square of the standard deviation."
                : $" Did you mean '{word}'?";
        }

        if (name == "G")
        {
            return " G is 'enters', under [disturbance].";
        }

        // Qc under [cost] is one letter from Q, but with that letter it is surely the risk's.
        return HomeOf(name) is { } home && (name == "Qc" || Suggestion.Nearest(name, keys) is null)
            ? $" It belongs under [{home}]."
            : Suggestion.DidYouMean(name, keys);
    }

    private static string? OurWordFor(string name) => name.ToUpperInvariant() switch
    {
        "DT" or "TS" or "T" or "PERIOD" => "sample_time",
        "NORMAL" => "gaussian",
        "STD" or "SD" or "STDDEV" or "SIGMA" => "variance",
        "LOW" => "min",
        "HIGH" => "max",
        "N" => "steps",
        _ => null,
    };

    /// <summary>The keys that most often stray, when a table's header is forgotten or left as a comment.</summary>
    private static string? HomeOf(string name) => name switch
    {
        "sample_time" or "A" or "B" => "plant",
        "Q" or "R" => "cost",
        "enters" or "channels" or "atoms" or "samples" => "disturbance",
        "mu" or "budget" or "budget_ratio" or "Qc" => "risk",
        "steps" or "x0" => "horizon",
        "state" or "input" => "limits",
        "C" or "noise" => "estimator",
        _ => null,
    };
}
