namespace RiskLqr.Design.Numerics;

internal static class Selection
{
    /// <summary>The rows of the identity that pick the given entries out of a vector.</summary>
    public static Dense Of(IReadOnlyList<int> indices, int size)
    {
        var result = new Dense(indices.Count, size);
        for (int i = 0; i < indices.Count; i++)
        {
            result[i, indices[i]] = 1;
        }

        return result;
    }
}
