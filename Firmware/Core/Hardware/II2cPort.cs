namespace RiskLqr.Firmware;

internal enum I2cResult
{
    Done,

    /// <summary>Nothing answered, which is known at once.</summary>
    NotAcknowledged,

    /// <summary>A line is held low. The call has stopped the whole program for about a second.</summary>
    TimedOut,
}

/// <summary>The I2C devices of a wiring, each known by its index.</summary>
internal interface II2cPort
{
    /// <summary>
    /// Sends all of <paramref name="write"/>, and then fills <paramref name="read"/> unless that is null. A transfer
    /// that fails leaves the old bytes in it.
    /// </summary>
    I2cResult Transfer(int device, byte[] write, byte[]? read);
}
