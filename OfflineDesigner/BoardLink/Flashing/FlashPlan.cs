namespace RiskLqr.BoardLink;

/// <summary>What the user asked to have flashed, and nanoff's arguments for each step of it.</summary>
/// <param name="Target">The runtime's name, or null to choose it by the chip.</param>
internal sealed record FlashPlan(
    string Port, string Image, string? Target, string? RuntimeVersion, bool SkipRuntime, bool Erase)
{
    public bool ChoosesTarget => Target is null && !SkipRuntime;

    public string[] Identify => ["--identifyfirmware", "--platform", "esp32", "--serialport", Port];

    public string[] InstallRuntime =>
    [
        "--update",
        .. Target is null ? ["--platform", "esp32"] : new[] { "--target", Target },
        "--serialport", Port,
        .. RuntimeVersion is null ? [] : new[] { "--fwversion", RuntimeVersion },
        .. Erase ? ["--masserase"] : Array.Empty<string>(),
    ];

    public string[] Describe => ["--nanodevice", "--devicedetails", "--serialport", Port];

    // With --nanodevice the board says where its deployment area is. With --target, nanoff assumes an address
    // that is wrong on the original ESP32, and reports success.
    public string[] Deploy => ["--nanodevice", "--deploy", "--serialport", Port, "--image", Image];

    /// <summary>All steps in order, as far as they are known before the board has answered.</summary>
    public IEnumerable<string[]> Steps =>
        [.. ChoosesTarget ? [Identify] : None, .. SkipRuntime ? None : [InstallRuntime], Describe, Deploy];

    private static string[][] None => [];
}
