namespace RiskLqr.Messages;

/// <summary>The input is well formed, but the job cannot be done.</summary>
internal sealed class ImpossibleJobException(string message) : RefusalException(message);
