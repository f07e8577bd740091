namespace RiskLqr.Formats;

/// <summary>Recognises the binary files that people offer in place of text.</summary>
internal static class BinaryFormats
{
    private static readonly (byte[] Signature, string Advice)[] Known =
    [
        ([0x50, 0x4B, 0x03, 0x04], "it is a workbook (.xlsx, .ods) or a zip archive. Save it as CSV, or unpack it."),
        ([0xD0, 0xCF, 0x11, 0xE0], "it is an Excel workbook (.xls). Save it as CSV."),
        ([.. "MATLAB 5.0 MAT"u8], "it is a MAT-file. Write the matrix with writematrix or save -ascii."),
        ([.. "MATLAB 7.3 MAT"u8], "it is a MAT-file. Write the matrix with writematrix or save -ascii."),
        ([.. "Octave-1-"u8], "it is in Octave's binary format. Write the matrix with save -text."),
        ([0x93, .. "NUMPY"u8], "it is a NumPy array (.npy). Write it with numpy.savetxt."),
        ([.. "ULog"u8, 0x01], "it is a PX4 ULog. Convert it with ulog2csv."),
        ([0x1F, 0x8B], "it is compressed with gzip. Unpack it first."),
    ];

    /// <summary>What a binary file is and what to do about it; null for text.</summary>
    /// <param name="isWideText">Whether the bytes are known to be Unicode, in which zeros are no bad sign.</param>
    public static string? Describe(ReadOnlySpan<byte> head, bool isWideText)
    {
        foreach ((byte[] signature, string advice) in Known)
        {
            if (head.StartsWith(signature))
            {
                return advice;
            }
        }

        return isWideText || !LooksBinary(head) ? null : "it holds binary data. Save it as plain text or CSV.";
    }

    // A serial capture may begin with a few stray bytes, and a log cut by a power loss may end in zeros.
    private static bool LooksBinary(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> content = head.TrimEnd((byte)0);
        int controls = 0;
        foreach (byte value in content)
        {
            controls += value is < 0x09 or (> 0x0D and < 0x1A) ? 1 : 0;
        }

        return content.IsEmpty ? !head.IsEmpty : controls * 32 > content.Length;
    }
}
