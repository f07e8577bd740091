namespace RiskLqr.Tests.Support;

internal static class FrozenRunLog
{
    /// <summary>Users keep their logs, so this text never changes.</summary>
    public const string Version1 = """
        time,tick,measured.range,x,v,push,setpoint.x,setpoint.v,armed,saturated,fault
        0,7,0.5,0.5,0,0,0,0,0,0,
        0.1,8,1,1,2,-1,0,0,1,0,
        0.2,9,1.25,1.25,2.5,-3,0,0,1,1,
        0.3,10,1.5,1.5,1.5,0.1,2,0,1,0,
        0.5,12,1E-09,1E-09,0.30000000000000004,0,2,0,0,0,LinkLost

        """;

    /// <summary>The same run with the columns that an excitation adds.</summary>
    public const string Excited = """
        time,tick,measured.range,x,v,push,setpoint.x,setpoint.v,excitation.push,armed,saturated,fault
        0,7,0.5,0.5,0,0,0,0,0.25,0,0,
        0.1,8,1,1,2,-1,0,0,0.25,1,0,
        0.2,9,1.25,1.25,2.5,-3,0,0,0.25,1,1,
        0.3,10,1.5,1.5,1.5,0.1,2,0,0.25,1,0,
        0.5,12,1E-09,1E-09,0.30000000000000004,0,2,0,0.25,0,0,LinkLost

        """;
}
