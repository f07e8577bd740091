namespace RiskLqr.Compiler;

/// <summary>How fast the setpoint of one of the plant's states may change, in its units and seconds.</summary>
/// <param name="Speed">Infinite for no limit, as the acceleration may be.</param>
internal sealed record MoveLimit(int State, double Speed, double Acceleration);
