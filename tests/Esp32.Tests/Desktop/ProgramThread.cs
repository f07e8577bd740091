// The doubles of the vendor's API share one current chip.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace RiskLqr.Device.Doubles;

/// <summary>A thread on desktop .NET, where one cannot be ended but need not be.</summary>
internal sealed class ProgramThread
{
    private readonly Thread _thread;

    public ProgramThread(ThreadStart run)
    {
        _thread = new Thread(run) { IsBackground = true };
        _thread.Start();
    }

    public void Abandon() => GC.KeepAlive(_thread);
}
