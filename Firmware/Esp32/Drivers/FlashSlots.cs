using System;
using System.IO;
using RiskLqr.Firmware;

namespace RiskLqr.Esp32;

/// <summary>A file for each slot on the internal drive, which a new image or runtime leaves alone.</summary>
/// <param name="beforeWrite">Runs before a write, which holds up the program for hundreds of milliseconds.</param>
internal sealed class FlashSlots(Action? beforeWrite = null) : ISlotStorage
{
    private const int LookUps = 3;

    public byte[]? Read(int slot) => Exists(PathOf(slot)) ? File.ReadAllBytes(PathOf(slot)) : null;

    public void Write(int slot, byte[] bytes)
    {
        beforeWrite?.Invoke();

        // This closes the file, which is what commits it; Flush would not.
        File.WriteAllBytes(PathOf(slot), bytes);
    }

    /// <summary>File.Exists would answer false when memory has run out, too.</summary>
    private static bool Exists(string path)
    {
        for (int i = 0; i < LookUps; i++)
        {
            try
            {
                _ = File.GetAttributes(path);
                return true;
            }
            catch (IOException)
            {
                // The runtime says the same of a look-up that failed as of a file that is not there.
            }
        }

        return false;
    }

    private static string PathOf(int slot) => slot == 0 ? @"I:\gains0.slot" : @"I:\gains1.slot";
}
