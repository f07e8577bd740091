using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Notices a sensor that no longer follows its motor. An encoder whose wire A is broken flickers between two counts,
/// and one whose wire B is broken counts the same way whichever way it turns.
/// </summary>
internal sealed class StuckWatch
{
    /// <summary>A motor beyond this fraction of its range must move its sensor.</summary>
    private const int HardDriveDivisor = 4;

    /// <summary>Beyond this fraction it may be holding a load, but its count must not flicker all the time.</summary>
    private const int LightDriveDivisor = 16;

    /// <summary>A knock spoils two comparisons of speed at most, so one knock cannot use up the time.</summary>
    private const int StretchesPerTimeout = 4;

    /// <summary>
    /// While the command is no larger than this, <see cref="Check"/> need not be called. Only this class writes it.
    /// </summary>
    public int IdleDrive;

    private readonly SensorBinding _sensor;
    private readonly int _hardDrive;
    private readonly int _lightDrive;
    private readonly int _stretchTicks;

    /// <summary>The counts by which the sensor may wander without having moved.</summary>
    private readonly int _play;

    // How far the count now lies above the lowest, and below the highest, since it last moved.
    private long _aboveLowest;
    private long _belowHighest;

    /// <summary>Ticks of hard drive that the sensor has not followed.</summary>
    private int _ticks;

    /// <summary>
    /// Grows while the count flickers in over a third of the ticks, which a loop that hunts does not.
    /// </summary>
    private int _flicker;

    // Counts against the drive in this stretch of time and in the one before.
    private long _against;
    private long _againstBefore;
    private int _ticksInStretch;

    public StuckWatch(SensorBinding sensor, OutputBinding[] outputs)
    {
        _sensor = sensor;
        _hardDrive = sensor.DrivenBy < 0 ? -1 : outputs[sensor.DrivenBy].Max / HardDriveDivisor;
        _lightDrive = sensor.DrivenBy < 0 ? -1 : outputs[sensor.DrivenBy].Max / LightDriveDivisor;
        _stretchTicks = (sensor.StuckTicks + StretchesPerTimeout - 1) / StretchesPerTimeout;
        _play = sensor.Kind == SensorKind.Encoder ? 1 : 0;
        IdleDrive = _lightDrive;
    }

    /// <param name="step">How far the reading has changed in this tick.</param>
    /// <param name="command">What the motor was given in the last tick.</param>
    public Reasons Check(long reading, long step, int command, bool isArmed)
    {
        long moved = _sensor.IsSpeed ? reading : step;
        int drive = command < 0 ? -command : command;
        long along = drive > _hardDrive ? moved * (command < 0 ? -_sensor.Direction : _sensor.Direction) : 0;
        bool hasMoved = HasMoved(moved);
        if (!isArmed || (hasMoved && along >= 0))
        {
            _ticks = _flicker = _ticksInStretch = 0;
            _against = _againstBefore = 0;
            IdleDrive = _lightDrive;
            return Reasons.None;
        }

        _flicker = hasMoved ? 0 : moved != 0 && drive > _lightDrive ? _flicker + 2 : _flicker > 0 ? _flicker - 1 : 0;
        if (drive > _hardDrive)
        {
            _ticks++;
            ForgiveBraking(along);
        }

        IdleDrive = _ticks == 0 && _flicker == 0 ? _lightDrive : -1;
        return _ticks < _sensor.StuckTicks && _flicker <= 2 * _sensor.StuckTicks ? Reasons.None
            : _againstBefore > _play ? Reasons.StuckSensor | Reasons.CountsBackwards
            : _flicker > 2 ? Reasons.StuckSensor | Reasons.CountFlickers
            : Reasons.StuckSensor;
    }

    private bool HasMoved(long moved)
    {
        long above = _aboveLowest + moved, below = _belowHighest - moved;
        bool hasMoved = above > _play || below > _play;
        _aboveLowest = hasMoved || above < 0 ? 0 : above;
        _belowHighest = hasMoved || below < 0 ? 0 : below;
        return hasMoved;
    }

    /// <summary>A wheel that was knocked, or is being braked, also runs against its motor. But it slows down.</summary>
    private void ForgiveBraking(long along)
    {
        _against -= along;
        if (++_ticksInStretch == _stretchTicks)
        {
            // By a 32nd, and by more than the two roundings to whole counts can explain.
            if (_againstBefore - _against > (_againstBefore >> 5) + 1 && _againstBefore > _play)
            {
                _ticks = _ticks > 2 * _stretchTicks ? _ticks - (2 * _stretchTicks) : 1;
            }

            _againstBefore = _against;
            _against = _ticksInStretch = 0;
        }
    }
}
