using System;
using System.IO;
using RiskLqr.Firmware;

namespace RiskLqr.Esp32;

/// <summary>A file for each slot on the internal drive, which a new image or runtime leaves alone.</summary>
/// <param name="beforeWrite">Runs before a write, which holds up the program for hundreds of milliseconds.</param>
internal sealed class FlashSlots(Action? beforeWrite = null) : ISlotStorage
{
    public byte[]? Read(int slot) => File.Exists(PathOf(slot)) ? File.ReadAllBytes(PathOf(slot)) : null;

    public void Write(int slot, byte[] bytes)
    {
        beforeWrite?.Invoke();

        // This closes the file, which is what commits it; Flush would not.
        File.WriteAllBytes(PathOf(slot), bytes);
    }

    private static string PathOf(int slot) => slot == 0 ? @"I:\gains0.slot" : @"I:\gains1.slot";
}
