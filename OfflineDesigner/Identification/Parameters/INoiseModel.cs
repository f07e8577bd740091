namespace RiskLqr.Identification;

/// <summary>The noise that a predictor allows for, as a function of settings that a search may move freely.</summary>
internal interface INoiseModel
{
    /// <summary>The settings that are kept where a log says nothing about them.</summary>
    double[] Start { get; }

    /// <summary>Null if there is none.</summary>
    Predictor? PredictorFor(LinearModel model, double[] settings);
}
