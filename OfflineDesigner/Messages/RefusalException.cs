namespace RiskLqr.Messages;

/// <summary>Ends a job with a message that names the cause and the way out.</summary>
internal abstract class RefusalException(string message) : Exception(message);
