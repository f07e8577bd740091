using System;
using System.IO;
using System.Threading;
using RiskLqr.Device.Doubles;

// The runtime has types of these names. In the drivers' own namespace, the doubles are found first.
namespace RiskLqr.Esp32;

internal static class File
{
    private static InternalDrive Drive => SimulatedChip.Current.Drive;

    /// <summary>Throws an IOException for a file that it does not find, and lets other troubles through.</summary>
    public static int GetAttributes(string path) =>
        Drive.Find(path) == null || Drive.FailsNow(path, ReadFailure.SeemsAbsent) ? throw new IOException()
        : Drive.FailsNow(path, ReadFailure.OutOfMemoryAtLookUp) ? throw new InvalidOperationException("No memory.")
        : 0;

    public static byte[] ReadAllBytes(string path)
    {
        byte[] bytes = Drive.Find(path) ?? throw new IOException();
        return Drive.FailsNow(path, ReadFailure.WhileReading) ? throw new IOException() : Start(bytes, bytes.Length);
    }

    /// <summary>Empties the file first, and holds up every thread while it writes.</summary>
    public static void WriteAllBytes(string path, byte[] bytes)
    {
        if (path.Substring(0, 3) != @"I:\")
        {
            throw new IOException("No such volume.");
        }

        InternalDrive drive = Drive;
        drive.Store(path, Start(bytes, drive.BytesUntilPowerCut));
        drive.BytesUntilPowerCut -= bytes.Length;
        if (drive.BytesUntilPowerCut < 0)
        {
            drive.BytesUntilPowerCut = int.MaxValue;
            SimulatedChip.Current.Halt();
        }

        SimulatedChip.Current.Stall(200_000);
    }

    private static byte[] Start(byte[] bytes, int limit)
    {
        byte[] copy = new byte[bytes.Length < limit ? bytes.Length : limit];
        Array.Copy(bytes, copy, copy.Length);
        return copy;
    }
}

internal static class Thread
{
    public static void Sleep(int milliseconds)
    {
        SimulatedChip chip = SimulatedChip.Current;
        if (chip.ResetAskedAt != SimulatedChip.Never || milliseconds == Timeout.Infinite)
        {
            chip.Halt();
        }

        chip.Wait((milliseconds - 1) * 1000L);
    }
}
