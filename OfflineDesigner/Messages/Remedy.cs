namespace RiskLqr.Messages;

/// <summary>
/// Ways out that a user takes with an option. A message uses these very words, so that whoever shows it can add how
/// the option is given.
/// </summary>
internal static class Remedy
{
    public const string AllowReplacing = "allow it to be replaced";
    public const string CallMissing = "declare it missing";
    public const string ClearFault = "clear the fault";
    public const string FitEachState = "fit the disturbance on each state";
    public const string CallStatesTrue = "declare them true";
    public const string UseVirtualBoard = "use a built-in virtual board";
    public const string WatchOnly = "watch without arming";
    public const string WriteFittedDesign = "write the fitted design";
    public const string WriteGains = "Write the gains file";
}
