using RiskLqr.Compiler;

namespace RiskLqr.Firmware.Tests;

public class StoreTests
{
    [Theory]
    [InlineData("cut short")]
    [InlineData("old bytes behind")]
    [InlineData("erased bytes behind")]
    public void Power_cut_at_every_byte_of_a_save_leaves_the_old_gains_or_the_new(string flash)
    {
        GainsFile[] versions = [Named("first"), Named("other"), Named("third")];
        var before = new Workbench(new Machine());
        before.Store(versions[0]);
        before.Store(versions[1]);
        int length = before.Machine.Slots[0]!.Length;

        for (int cut = 0; cut <= length; cut++)
        {
            Workbench bench = before.Reboot();
            bench.Machine.Flash = (old, saved) => flash switch
            {
                "cut short" => saved[..cut],
                "old bytes behind" => [.. saved[..cut], .. old[cut..]],
                _ => [.. saved[..cut], .. Enumerable.Repeat<byte>(255, length - cut)],
            };

            Outcome outcome = bench.Store(versions[2]);

            Assert.Equal(cut == length ? Outcome.Done : Outcome.StorageFailed, outcome);
            Assert.Equal(versions[cut == length ? 2 : 1].Gains.Crc, bench.Reboot().Status(StatusField.GainsCrc));
        }
    }

    [Fact]
    public void A_second_cut_save_spares_the_only_whole_slot()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        for (int attempt = 0; attempt < 3; attempt++)
        {
            bench.Machine.Flash = (_, saved) => saved[..40];
            bench.Store(Named("new"));
            bench.Store(Named("newer"));
            bench = bench.Reboot();
        }

        Assert.Equal(Workbench.Cart.Gains.Crc, bench.Status(StatusField.GainsCrc));
    }

    [Fact]
    public void Sequence_numbers_wrap()
    {
        int[] slot = Words.FromBytes(Workbench.Ready(Workbench.Cart).Machine.Slots[0]!);
        slot[1] = int.MaxValue;
        slot[^1] = Crc32.Of(slot, slot.Length - 1);
        var bench = new Workbench(new Machine { Slots = [Words.ToBytes(slot), null] });

        bench.Store(Named("next"));

        Assert.Equal(Named("next").Gains.Crc, bench.Reboot().Status(StatusField.GainsCrc));
    }

    [Fact]
    public void An_armed_board_refuses_all_that_would_stop_its_loop()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        Gains next = Named("next").Gains;
        bench.Upload(next.File);
        bench.Arm();

        Outcome[] outcomes =
        [
            bench.Request(Message.StoreGains, next.Crc),
            bench.Request(Message.BeginTest, next.Crc, (int)TestMode.Lockstep),
            bench.Request(Message.BeginUpload, 100),
            bench.Request(Message.ZeroEncoders, bench.Ticket),
            bench.Request(Message.Restart, bench.Ticket),
        ];

        Assert.All(outcomes, outcome => Assert.Equal(Outcome.RefusedWhileArmed, outcome));
        Assert.Null(bench.Machine.Slots[1]);
    }

    [Fact]
    public void An_upload_that_is_unfinished_or_damaged_leaves_the_old_gains()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        int[] file = [.. Named("next").Gains.File];
        bench.Send(Message.BeginUpload, file.Length);
        bench.Send(Message.UploadWords, [0, .. file[..10]]);
        Assert.Equal(Outcome.OutOfOrder, bench.Request(Message.StoreGains, file[^1]));
        Assert.Equal(Outcome.OutOfOrder, bench.Request(Message.UploadWords, [11, .. file[11..20]]));

        file[30]++;
        bench.Upload(file);

        Assert.Equal(
            [(int)Outcome.BadGains, (int)GainsProblem.WrongCrc], bench.Send(Message.StoreGains, file[^1])![..2]);
        Assert.Equal(Workbench.Cart.Gains.Crc, bench.Reboot().Status(StatusField.GainsCrc));
    }

    [Fact]
    public void Words_that_arrive_after_the_save_cannot_change_the_gains()
    {
        var bench = Workbench.Ready(Workbench.Cart);

        Assert.Equal(Outcome.OutOfOrder, bench.Request(Message.UploadWords, 0, 0));

        Assert.Equal([0, GainsFormat.Magic], bench.Send(Message.ReadGains, 0, 1)!);
    }

    [Fact]
    public void The_last_of_many_saves_in_one_boot_wins()
    {
        var bench = new Workbench(new Machine());
        foreach (GainsFile gains in new[] { Named("first"), Named("second"), Named("third"), Named("fourth") })
        {
            bench.Store(gains);

            Assert.Equal(gains.Gains.Crc, bench.Reboot().Status(StatusField.GainsCrc));
        }
    }

    [Fact]
    public void A_repeated_store_writes_once()
    {
        var bench = Workbench.Ready(Workbench.Cart);

        Assert.Equal(Outcome.Done, bench.Request(Message.StoreGains, Workbench.Cart.Gains.Crc));

        Assert.Null(bench.Machine.Slots[1]);
    }

    [Fact]
    public void The_board_checks_the_pins_again_for_its_own_chip()
    {
        GainsFile onPin16 =
            Sample.Cart.With(robot => robot with { Safety = robot.Safety with { EnablePin = 16 } }).Compile().File;
        var bench = new Workbench(new Machine { Chip = Chip.Esp32Psram });
        bench.Upload(onPin16.Gains.File);

        int[] answer = bench.Send(Message.StoreGains, onPin16.Gains.Crc)!;

        Assert.Equal([(int)Outcome.BadWiring, (int)WiringProblem.MemoryPin + (16 * 256)], answer[..2]);
        Assert.Equal(Reasons.NoGains, bench.Blockers);
        var moved = new Workbench(new Machine { Chip = Chip.Esp32S3, Slots = Workbench.Ready(onPin16).Machine.Slots });
        Assert.Equal(Reasons.HardwareFailed, moved.Blockers);
        Assert.Null(moved.Pins);
    }

    [Fact]
    public void Gains_for_other_pins_wait_for_a_restart_with_the_old_pins_safe()
    {
        var bench = Workbench.Ready(Workbench.Cart);

        Assert.Equal(Outcome.Done, bench.Store(Workbench.Flyer));

        Assert.Equal((Reasons.RestartNeeded, Outcome.Blocked), (bench.Blockers, bench.Arm()));
        Assert.Equal(Outcome.Done, bench.Request(Message.Restart, bench.Ticket));
        Assert.Equal(0, bench.Machine.Restarts);
        bench.Run(3);
        Assert.NotEqual(0, bench.Machine.Restarts);
        Assert.Equal([0, 0], bench.Pins.Levels.Duties);
    }

    [Fact]
    public void A_test_moves_no_real_pin_stores_nothing_and_lapses()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        bench.Upload(Workbench.Flyer.Gains.File);
        bench.Send(Message.BeginTest, Workbench.Flyer.Gains.Crc, (int)TestMode.Lockstep);
        int[] result = [];

        for (int step = 1; step <= Workbench.WarmUpTicks; step++)
        {
            result = bench.Send(
                Message.TestStep, step, (int)(TestEvents.Measured | TestEvents.KeepAlive | TestEvents.Arm), 0, 0)!;
            Assert.True(bench.Pins.AreSafe);
        }

        Assert.Equal(1, result[2] & 1);
        Assert.Equal((Reasons.TestRunning, Outcome.Blocked), (bench.Blockers, bench.Arm()));
        bench.SendsHeartbeats = false;
        bench.Run(251);
        Assert.Equal(
            (0, Workbench.Cart.Gains.Crc), (bench.Status(StatusField.TestMode), bench.Status(StatusField.GainsCrc)));
        Assert.Null(bench.Machine.Slots[1]);
    }

    private static GainsFile Named(string name) => Sample.Cart.With(robot => robot with { Name = name }).Compile().File;
}
