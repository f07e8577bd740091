using nanoFramework.TestFramework;
using RiskLqr.Device.Doubles;
using RiskLqr.Shared;

namespace RiskLqr.Device;

/// <summary>A drive that holds older gains in slot 0 and newer ones in slot 1, and fails to read them.</summary>
[TestClass]
internal static class SlotTests
{
    private const string Older = "gains0", Newer = "gains1", Both = "gains";

    [TestMethod]
    public static void A_slot_that_cannot_be_read_does_not_let_the_other_run()
    {
        foreach (ReadFailure how in new[] { ReadFailure.WhileReading, ReadFailure.OutOfMemoryAtLookUp })
        {
            InternalDrive drive = TwoSaves();
            drive.Fail(Newer, int.MaxValue, how);

            using var program = new RunningProgram(new SimulatedChip(drive: drive));

            Assert.AreEqual((int)Reasons.HardwareFailed, program.Status(StatusField.Blockers));
            Assert.AreEqual(0, program.Chip.DrivenPins);
        }
    }

    [TestMethod]
    public static void A_read_that_fails_twice_is_tried_again()
    {
        foreach (ReadFailure how in new[] { ReadFailure.WhileReading, ReadFailure.SeemsAbsent })
        {
            InternalDrive drive = TwoSaves();
            drive.Fail(Newer, 2, how);

            Assert.AreEqual(Crc(-4), BootedCrc(drive));
        }
    }

    [TestMethod]
    public static void Gains_saved_after_failed_reads_are_the_ones_that_the_next_boot_runs()
    {
        foreach (string failing in new[] { Older, Newer, Both })
        {
            InternalDrive drive = TwoSaves();
            drive.Fail(failing, int.MaxValue);
            using (var program = new RunningProgram(new SimulatedChip(drive: drive)))
            {
                Assert.AreEqual((int)Outcome.Done, (int)program.Upload(SampleGains.File(-5)));
            }

            drive.Fail(failing, 0);
            Assert.AreEqual(Crc(-5), BootedCrc(drive));
        }
    }

    private static InternalDrive TwoSaves()
    {
        using var program = new RunningProgram(new SimulatedChip());
        program.Upload(SampleGains.File(-3));
        program.Upload(SampleGains.File(-4));
        return program.Chip.Drive;
    }

    private static int BootedCrc(InternalDrive drive)
    {
        using var program = new RunningProgram(new SimulatedChip(drive: drive));
        return program.Status(StatusField.GainsCrc);
    }

    private static int Crc(int gain)
    {
        int[] file = SampleGains.File(gain);
        return file[file.Length - 1];
    }
}
