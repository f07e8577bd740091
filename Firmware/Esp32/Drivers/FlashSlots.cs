using System;
using System.IO;
using RiskLqr.Firmware;

namespace RiskLqr.Esp32;

/// <summary>A file for each slot on the internal drive, which a new image or runtime leaves alone.</summary>
/// <param name="beforeWrite">Runs before a write, which holds up the program for hundreds of milliseconds.</param>
internal sealed class FlashSlots(Action? beforeWrite = null) : ISlotStorage
{
    public byte[]? Read(int slot)
    {
        try
        {
            // File.Exists would also answer false when memory has run out.
            _ = File.GetAttributes(PathOf(slot));
        }
        catch (IOException)
        {
            return null;
        }

        return File.ReadAllBytes(PathOf(slot));
    }

    public void Write(int slot, byte[] bytes)
    {
        beforeWrite?.Invoke();

        // This closes the file, which is what commits it; Flush would not.
        File.WriteAllBytes(PathOf(slot), bytes);
    }

    private static string PathOf(int slot) => slot == 0 ? @"I:\gains0.slot" : @"I:\gains1.slot";
}
