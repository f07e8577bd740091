using RiskLqr.Device.Doubles;

namespace System.Device.Adc;

internal sealed class AdcController
{
    private readonly SimulatedChip _chip = SimulatedChip.Current;

    /// <summary>Takes a channel, not a pin.</summary>
    public AdcChannel OpenChannel(int channelNumber)
    {
        int[] pins = _chip.IsS3 ? new[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 } : new[] { 36, 37, 38, 39, 32, 33, 34, 35 };
        return channelNumber >= 0 && channelNumber < pins.Length
            ? new AdcChannel(_chip.Pin(pins[channelNumber]))
            : throw new ArgumentException("CLR_E_INVALID_PARAMETER");
    }
}

internal sealed class AdcChannel(PinState pin)
{
    public int ReadValue()
    {
        SimulatedChip.Current.Calls.AdcReads++;
        return pin.IsBroken ? throw new InvalidOperationException() : pin.AdcCounts;
    }
}
