namespace RiskLqr.Device.Doubles;

/// <summary>How often the program has called each part of the vendor's API that a tick uses.</summary>
internal sealed class VendorCalls
{
    public int Clock, Uart, Toggles, PinReads, CounterReads, AdcReads, PwmWrites, I2cTransfers;
}
