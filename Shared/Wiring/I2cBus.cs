namespace RiskLqr.Shared;

/// <summary>One of the chip's two I2C controllers, and the pins that it is given.</summary>
internal sealed class I2cBus
{
    public const int MaxCount = 2;
    public const int StandardHertz = 100000;
    public const int FastHertz = 400000;

    public int DataPin;
    public int ClockPin;
    public int Hertz;
}
