namespace RiskLqr.Firmware.Tests;

/// <summary>Gains too large for the heap. The clock, read last in setting gains up, throws in its place.</summary>
public class MemoryTests
{
    [Fact]
    public void A_board_that_cannot_set_up_its_stored_gains_boots_safe_and_takes_others()
    {
        var machine = new Machine { Slots = Workbench.Ready(Workbench.Cart).Machine.Slots, OnClockRead = RunOut };

        var bench = new Workbench(machine);
        machine.OnClockRead = () => { };

        Assert.Equal((Reasons.HardwareFailed, Outcome.Blocked), (bench.Blockers, bench.Arm()));
        Assert.True(bench.Pins.AreSafe);
        Assert.Equal(Outcome.Done, bench.Store(Workbench.Cart));
        bench.Run(Workbench.WarmUpTicks);
        Assert.Equal(Reasons.None, bench.Blockers);
    }

    [Fact]
    public void Gains_that_do_not_fit_at_boot_are_let_go_but_stay_in_the_flash()
    {
        var machine = new Machine { Slots = Workbench.Ready(Workbench.Cart).Machine.Slots, OnClockRead = RunOut };

        var bench = new Workbench(machine);
        machine.OnClockRead = () => { };

        Assert.Equal(0, bench.Status(StatusField.GainsWords));
        Assert.Equal(Workbench.Cart.Gains.Crc, bench.Reboot().Status(StatusField.GainsCrc));
    }

    [Fact]
    public void Even_the_smallest_upload_asks_the_heap_for_room_to_run()
    {
        var upload = new Upload();
        long before = GC.GetAllocatedBytesForCurrentThread();

        upload.Begin(1);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, HeapReserve.ToRun, HeapReserve.ToBoot);
    }

    [Fact]
    public void An_upload_that_runs_out_while_it_is_checked_leaves_the_old_gains_running()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        bench.Machine.OnChipRead = RunOut;

        Outcome outcome = bench.Store(Workbench.Flyer);

        bench.Machine.OnChipRead = () => { };
        Assert.Equal((Outcome.StorageFailed, Reasons.None), (outcome, bench.Blockers));
    }

    [Fact]
    public void A_test_that_does_not_fit_is_refused_and_the_stored_gains_run_again()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        bench.Upload(Workbench.Flyer.Gains.File);
        bench.Machine.OnClockRead = () =>
        {
            if (bench.Board.Session.Bench != null)
            {
                RunOut();
            }
        };

        Outcome outcome = bench.Request(Message.BeginTest, Workbench.Flyer.Gains.Crc, (int)TestMode.RealTime);

        bench.Run(Workbench.WarmUpTicks);
        Assert.Equal((Outcome.StorageFailed, Reasons.None), (outcome, bench.Blockers));
    }

    [Fact]
    public void A_save_that_cannot_be_read_back_is_not_found_by_the_next_boot()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        bench.Machine.OnSlotRead = RunOut;

        Assert.Equal(Outcome.StorageFailed, bench.Store(Workbench.Flyer));

        Assert.Equal(Workbench.Cart.Gains.Crc, bench.Reboot().Status(StatusField.GainsCrc));
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA2201", Justification = "It plays the runtime.")]
    private static void RunOut() => throw new OutOfMemoryException();
}
