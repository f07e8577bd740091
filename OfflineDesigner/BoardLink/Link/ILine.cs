namespace RiskLqr.BoardLink;

/// <summary>The PC's end of a line to a board. A line that is gone throws <see cref="BoardException"/>.</summary>
internal interface ILine : IDisposable
{
    string Name { get; }

    /// <summary>Takes bytes that have arrived, waiting for the first of them. Returns 0 if none came in time.</summary>
    int Read(Span<byte> buffer, TimeSpan timeout);

    void Write(ReadOnlySpan<byte> bytes);
}
