namespace RiskLqr.Shared;

/// <summary>
/// What a frame is, with its payload. A reply repeats its request's sequence number, and is an <see cref="Answer"/>
/// unless said otherwise. Every request is safe to repeat.
/// </summary>
internal enum Message
{
    /// <summary>No payload. Replied to by <see cref="Status"/>.</summary>
    GetStatus = 1,

    /// <summary>Ticket, the CRC of the gains that the host believes it is arming.</summary>
    Arm = 2,

    /// <summary>Ticket.</summary>
    KeepAlive = 3,

    /// <summary>No payload.</summary>
    Disarm = 4,

    /// <summary>No payload. Latches.</summary>
    EmergencyStop = 5,

    /// <summary>Ticket. Releases a latched fault.</summary>
    ClearFault = 6,

    /// <summary>
    /// Ticket, then each plant state in counts. Only while armed; disarming returns it to the origin.
    /// </summary>
    SetSetpoint = 7,

    /// <summary>A raw reading for each link sensor. No reply unless refused; a repeated sequence is ignored.</summary>
    Measure = 8,

    /// <summary>
    /// N: send <see cref="Telemetry"/> for every Nth tick, or none if 0. Lapses when the host falls silent.
    /// </summary>
    Subscribe = 9,

    /// <summary>Ticket. Only while not armed.</summary>
    ZeroEncoders = 10,

    /// <summary>Ticket. Only while not armed.</summary>
    Restart = 11,

    /// <summary>The file's length in words.</summary>
    BeginUpload = 12,

    /// <summary>An offset in words, then the words from there on.</summary>
    UploadWords = 13,

    /// <summary>The uploaded file's CRC. Checks, saves and reads it back, then runs it.</summary>
    StoreGains = 14,

    /// <summary>Offset and count in words. Replied to by <see cref="GainsWords"/>.</summary>
    ReadGains = 15,

    /// <summary>The uploaded file's CRC, and a <see cref="TestMode"/>. Starts afresh on simulated pins.</summary>
    BeginTest = 16,

    /// <summary>
    /// A step number from 1, <see cref="TestEvents"/>, and a raw reading for every sensor. In lockstep it runs one
    /// tick and is replied to by <see cref="TestResult"/>; in real time it has no reply unless refused.
    /// </summary>
    TestStep = 17,

    /// <summary>Each plant state in counts.</summary>
    TestSetpoint = 18,

    /// <summary>No payload.</summary>
    EndTest = 19,

    /// <summary>
    /// Ticket, then a target and a speed for each axis of the gains' <see cref="Motion"/>. Only while armed.
    /// </summary>
    Drive = 20,

    /// <summary>
    /// As <see cref="Arm"/>, and then an <see cref="ExcitationFormat"/> that lasts for this arming alone.
    /// </summary>
    ArmExcited = 21,

    /// <summary>An <see cref="Outcome"/>, its detail, and the <see cref="ArmState"/>.</summary>
    Answer = 128,

    /// <summary>The words of <see cref="StatusField"/>.</summary>
    Status = 129,

    /// <summary>The offset, then the words.</summary>
    GainsWords = 130,

    /// <summary>
    /// The tick's number, the count of dropped records, and a <see cref="TickRecord"/>. Once the setpoint has moved
    /// along its axes, and until its next step, each axis's signals follow.
    /// </summary>
    Telemetry = 131,

    /// <summary>
    /// The newest step, the tick's number, the enable pin (1) and heartbeat pin (2), each channel's duty, and a
    /// <see cref="TickRecord"/>. In real time every tick sends one.
    /// </summary>
    TestResult = 132,
}
