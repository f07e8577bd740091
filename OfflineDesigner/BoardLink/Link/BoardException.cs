namespace RiskLqr.BoardLink;

/// <summary>A board cannot be reached, or refuses. The message gives the cause and the way out.</summary>
internal sealed class BoardException(string message) : IOException(message);
