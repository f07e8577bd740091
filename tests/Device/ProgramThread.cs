using System.Threading;

namespace RiskLqr.Device.Doubles;

/// <summary>A thread on nanoCLR, which does not exit while one is left. The desktop has its own of this name.</summary>
internal sealed class ProgramThread
{
    private readonly Thread _thread;

    public ProgramThread(ThreadStart run)
    {
        _thread = new Thread(run);
        _thread.Start();
    }

    public void Abandon()
    {
        _thread.Abort();
        _thread.Join();
    }
}
