using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>What was meant by an unknown key: a mistyped one, another tool's word, or one of another table.</summary>
internal static class KeyAdvice
{
    /// <summary>The whole message for a term of the textbook's problem that has another place here, or none.</summary>
    public static string? ForTextbookTerm(string table, string name) => (table, name.ToUpperInvariant()) switch
    {
        ("estimator", "Q" or "QN" or "QE" or "QK" or "W" or "VD" or "PROCESS_NOISE" or "PROCESS") =>
            "a Kalman filter's process noise belongs under [disturbance], where the risk needs it too. Give a channel "
            + "{ gaussian = { variance = ... } } for each state; the sensors' covariance is 'noise'.",
        ("estimator", "R" or "RN" or "RE" or "RK" or "V" or "VN" or "MEASUREMENT_NOISE" or "SENSOR_NOISE") =>
            "the covariance of the sensors' noise is called 'noise' here. Process noise belongs under [disturbance].",
        ("estimator", "N" or "NN" or "S") =>
            "sensor noise that is correlated with the disturbance is not supported. Leave this key out.",
        ("cost", "N" or "S" or "M" or "CROSS" or "CROSS_WEIGHT") =>
            "a cross weight 2x'Nu is not supported: the cost is x'Qx + u'Ru. Leave it out; or give the input a short "
            + "lag, as a state of its own, and weigh the product in Q.",
        ("plant" or "cost", "INTEGRAL" or "INTEGRATOR" or "QI" or "KI") =>
            "integral action has a table of its own, and needs no weight. Add [integral] with states = [...].",
        ("plant" or "estimator", "D" or "FEEDTHROUGH" or "FEED_THROUGH") =>
            "feed-through (y = Cx + Du) is not supported. Leave D out if it is zero. If not, give the input a short "
            + "lag, as a state of its own, and put D's entries in that state's column of C.",
        _ => null,
    };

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
            : Suggestion.DidYouMean(name, keys) is { Length: > 0 } near ? near
            : keys.Contains("A") ? " A constant of your own belongs under [parameters]."
            : "";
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
        "Q" or "R" or "tolerable_state" or "tolerable_input" => "cost",
        "enters" or "channels" or "atoms" or "samples" or "memory" => "disturbance",
        "mu" or "budget" or "budget_ratio" or "Qc" => "risk",
        "steps" or "x0" => "horizon",
        "state" or "input" => "limits",
        "C" or "noise" => "estimator",
        _ => null,
    };
}
