using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

internal static class Program
{
    public static void Main()
    {
        var hardware = new Esp32Hardware();
        try
        {
            var clock = new MicrosecondClock();
            var link = new UartLink(clock, Frame.BaudRate);

            // The board makes the outputs safe, so it comes before the port, which may fail to open.
            var board = new Board(hardware, clock, link, new FlashSlots(hardware.FinishOutputs));
            link.Open(new Pinout(hardware.Chip));

            // No sleeping: the shortest sleep is 10 ms.
            while (true)
            {
                board.Poll();
                hardware.FlushOutputs();
            }
        }
        catch
        {
            // PWM outlives the program. The heartbeat ends with it, and the runtime prints the exception.
            hardware.MakeSafe();
            throw;
        }
    }
}
