namespace RiskLqr.Messages;

/// <summary>What the user gave is wrong in itself, such as a mistyped key or an unreadable file.</summary>
internal sealed class MalformedInputException(string message) : RefusalException(message);
