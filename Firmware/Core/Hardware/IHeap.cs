namespace RiskLqr.Firmware;

/// <summary>Hardware whose drivers leave garbage behind.</summary>
internal interface IHeap
{
    /// <summary>
    /// Stops the whole program for a time that grows with the garbage left since the last collection.
    /// </summary>
    void Collect();
}
