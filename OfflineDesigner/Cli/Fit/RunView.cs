using System.Text.Json;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>Prints what a run showed beside what its design assumed.</summary>
/// <param name="designPath">The new design file, if one was written beside its samples.</param>
internal sealed class RunView(RunFit fit, string? designPath, string? samplesPath) : IView
{
    private readonly MemoryView _memory = new(fit.Recovery.Fit, fit.Recovery.Memory, fit.SampleTime, fit.Assumed);

    public IReadOnlyList<string> Warnings => fit.Warnings;

    public void Write(Terminal terminal)
    {
        Residuals steps = fit.Residuals;
        terminal.Output.WriteLine(
            $"{Format.Count(steps.Count, "step")} used, {steps.Saturated:N0} of them saturated. Left out: " +
            $"{Format.Count(steps.Disarmed, "disarmed row")}, {Format.Count(fit.Skipped, "unreadable row")} and " +
            $"{Format.Count(steps.Gaps, "gap")}.");
        terminal.Output.WriteLine((fit.AreEstimates, fit.Recovery.Correction) switch
        {
            (false, _) => "The states are measured, so the residuals x⁺ − Ax − Bu are the disturbance itself.\n",
            (true, null) => "The states are estimates, so the residuals are the filter's corrections.\n",
            _ => "The states are estimates, so the residuals are the filter's corrections, not the disturbance.\n" +
                "The moments are corrected for the filter and its sensor noise; the histograms are not.\n",
        });
        FitReport.Write(terminal, fit.Recovery.Fit, fit.Assumed);
        _memory.Write(terminal);
        WriteRisk(terminal);
        if (designPath is not null)
        {
            terminal.Output.WriteLine(Format.Printable($"\nWrote {designPath} and {samplesPath}."));
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        FitReport.WriteJson(json, fit.Recovery.Fit, fit.Skipped);
        _memory.Write(json);
        json.WriteString("residuals", fit.AreEstimates ? "filter" : "disturbance");
        json.WriteBoolean("corrected", fit.Recovery.Correction is not null);
        json.WriteNumber("disarmed", fit.Residuals.Disarmed);
        json.WriteNumber("gaps", fit.Residuals.Gaps);
        json.WriteNumber("saturated", fit.Residuals.Saturated);
        json.WriteObject("assumed", () =>
        {
            FitReport.WriteJson(json, fit.Assumed);
            json.WriteVector("memorySeconds", fit.Assumed.Select(each => each.MemoryInSteps * fit.SampleTime));
        });
        WriteRisk(json, fit.Risk);
        json.WriteReal("designRisk", fit.Design?.Risk);
        json.WritePropertyName("keptBudget");
        JsonSerializer.Serialize(json, fit.Budgets.Count == 0 ? (bool?)null : fit.Budgets.All(check => check.IsKept));
        json.WriteObjects("budgets", fit.Budgets, check =>
        {
            json.WriteString("name", check.Name);
            json.WriteReal("budget", check.Budget);
            WriteRisk(json, check.Risk);
            json.WriteBoolean("kept", check.IsKept);
        });
        json.WriteString("designFile", designPath);
        json.WriteString("samplesFile", samplesPath);
        json.WriteStrings("warnings", Warnings);
    }

    private static void WriteRisk(Utf8JsonWriter json, Estimate risk)
    {
        json.WriteReal("risk", risk.Value);
        json.WriteVector("riskInterval", [risk.Low, risk.High]);
    }

    private void WriteRisk(Terminal terminal)
    {
        if (!fit.IsRiskOfTrueStates)
        {
            terminal.Output.WriteLine(
                $"The risk per step of the run's estimates was {FitReport.WithInterval(fit.Risk)}. That is not the " +
                "risk of the true states, so it is not held against the design.");
            return;
        }

        string subject = fit.IsRiskPredicted
            ? "Under this disturbance, the risk per step of the design's law and filter is"
            : "The run's risk per step was";
        string expected = fit.Design is null ? "" : $"; the design expected {Estimate.Number(fit.Design.Risk)}";
        terminal.Output.WriteLine($"{subject} {FitReport.WithInterval(fit.Risk)}{expected}.");
        if (fit.Design is not null && fit.Budgets.Count == 0)
        {
            terminal.Output.WriteLine("The design file sets no risk budget.");
        }

        foreach (BudgetCheck check in fit.Budgets)
        {
            string budget = fit.Budgets.Count == 1 ? "its risk budget" : $"the budget '{check.Name}'";
            string verdict = check.IsKept ? "kept" : check.IsExceeded ? "exceeded" : "is too short to tell if it kept";
            string doubt = check.IsKept && check.Risk.High > check.Budget ? ", within sampling error" : "";
            terminal.Output.WriteLine(Format.Printable(
                $"The run {verdict} {budget} of {Estimate.Number(check.Budget)}{doubt}: its risk was " +
                $"{Format.Number(check.Risk.Value / check.Budget, 3)} times that."));
        }
    }
}
