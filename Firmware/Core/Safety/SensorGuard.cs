using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>Lets only plausible readings reach the estimator, and notices a sensor that has stopped changing.</summary>
internal sealed class SensorGuard
{
    private readonly int[] _signals;
    private readonly int[] _commands;
    private readonly Watch? _first;

    public SensorGuard(Wiring wiring, SignalChain chain)
    {
        _signals = chain.Signals;
        _commands = chain.Commands.Length == 0 ? new int[1] : chain.Commands;
        for (int i = wiring.Sensors.Length - 1; i >= 0; i--)
        {
            _first = new Watch(wiring, i, chain.FirstReading + i, _first);
            _signals[_first.Signal] = (int)_first.Last;
        }
    }

    /// <summary>The sensor that the latest finding was about.</summary>
    public int Culprit { get; private set; } = -1;

    /// <summary>Copies the readings that it accepts into the chain's signals, and returns what it found.</summary>
    public Reasons Check(int[] readings, bool isArmed)
    {
        Reasons found = Reasons.None;
        for (Watch? watch = _first; watch != null; watch = watch.Next)
        {
            long reading = readings[watch.Index];
            long step = reading - watch.Last;
            if (reading > watch.Max || reading < watch.Min || step > watch.MaxStep || -step > watch.MaxStep)
            {
                found |= CheckOutlier(watch, reading, step);
            }
            else
            {
                watch.Last = reading;
                watch.Outliers = 0;
                _signals[watch.Signal] = (int)reading;
                int command = _commands[watch.Output];
                if (command > watch.IdleDrive || -command > watch.IdleDrive)
                {
                    found |= CheckStuck(watch, step, command, isArmed);
                }
            }
        }

        return found;
    }

    private Reasons CheckOutlier(Watch watch, long reading, long step)
    {
        // The robot went on moving while its reading was held.
        long allowed = watch.MaxStep * (watch.Outliers + 1);
        bool isPlausible = reading <= watch.Max && reading >= watch.Min && step <= allowed && -step <= allowed;
        if (!isPlausible && watch.Outliers < watch.Glitches)
        {
            watch.Outliers++;
            return Reasons.None;
        }

        // Follow a lasting jump too, or a robot that was carried elsewhere could never arm again.
        watch.Last = reading > watch.Max ? watch.Max : reading < watch.Min ? watch.Min : reading;
        _signals[watch.Signal] = (int)watch.Last;
        if (isPlausible)
        {
            watch.Outliers = 0;
            return Reasons.None;
        }

        Culprit = watch.Index;
        return Reasons.ImplausibleSensor;
    }

    private Reasons CheckStuck(Watch watch, long step, int command, bool isArmed)
    {
        Reasons found = watch.Stuck!.Check(watch.Last, step, command, isArmed);
        watch.IdleDrive = watch.Stuck.IdleDrive;
        if (found != Reasons.None)
        {
            Culprit = watch.Index;
        }

        return found;
    }

    private sealed class Watch
    {
        private const long AnyStep = 1L << 33;

        public readonly int Index, Signal, Glitches, Output;
        public readonly long Min, Max, MaxStep;
        public readonly StuckWatch? Stuck;
        public readonly Watch? Next;
        public long Last;
        public int Outliers, IdleDrive;

        public Watch(Wiring wiring, int index, int signal, Watch? next)
        {
            SensorBinding sensor = wiring.Sensors[index];
            Index = index;
            Signal = signal;
            Next = next;
            Min = sensor.Min;
            Max = sensor.Max;
            MaxStep = sensor.MaxStep == 0 ? AnyStep : sensor.MaxStep;
            Glitches = sensor.Glitches;
            Output = sensor.DrivenBy < 0 ? 0 : sensor.DrivenBy;
            Stuck = sensor.StuckTicks == 0 ? null : new StuckWatch(sensor, wiring.Outputs);
            IdleDrive = Stuck == null ? int.MaxValue : Stuck.IdleDrive;
            Last = Min > 0 ? Min : Max < 0 ? Max : 0;
        }
    }
}
