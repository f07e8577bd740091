using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Decides whether the motors may run. Others measure the conditions; this only chooses the next state.
/// </summary>
internal sealed class Supervisor
{
    private const int StateCount = 4;
    private const int Idle = (int)ArmState.Disarmed;
    private const int Host = (int)ArmState.ArmedByHost;
    private const int Swch = (int)ArmState.ArmedBySwitch;
    private const int Trip = (int)ArmState.Faulted;
    private const Reasons AboutOneSensor = Reasons.StuckSensor | Reasons.ImplausibleSensor | Reasons.SensorDetails;

    /// <summary>The next state: a row per event, a column per present state. This table guards the motors.</summary>
    private static readonly int[] Transitions = new int[]
    {
        // From Disarmed, ArmedByHost, ArmedBySwitch, Faulted
        Idle, Trip, Swch, Trip, // LinkLoss
        Idle, Trip, Trip, Trip, // StaleSensor
        Idle, Trip, Trip, Trip, // StuckSensor
        Idle, Trip, Trip, Trip, // ImplausibleSensor
        Idle, Trip, Trip, Trip, // StateLimit
        Idle, Trip, Trip, Trip, // Overruns
        Trip, Trip, Trip, Trip, // EmergencyStop
        Trip, Trip, Trip, Trip, // Exception
        Host, Host, Swch, Trip, // Arm
        Idle, Idle, Idle, Trip, // Disarm
        Idle, Host, Swch, Idle, // ClearFault
        Swch, Host, Swch, Trip, // SwitchOn
        Idle, Idle, Idle, Idle, // SwitchOff
    };

    // Fields, because the tick reads them and a property is a call. A test holds that only this class writes them.
    public ArmState State;
    public bool IsArmed;

    /// <summary>What was wrong when last observed. Any of it blocks arming.</summary>
    public Reasons Conditions = Reasons.Settling;

    /// <summary>What latched last. It stays after the fault is cleared, so that it can still be looked up.</summary>
    public Reasons LastFault;
    public int FaultySensor = -1;

    /// <summary>Counts stops, faults and refusals; a request made before the latest of them is void. Wraps.</summary>
    public int Epoch;

    public Reasons Blockers => State == ArmState.Faulted ? Conditions | Reasons.FaultLatched : Conditions;

    /// <summary>Takes all that is wrong now, and raises each fault in it.</summary>
    /// <param name="culprit">The sensor that a sensor fault among them is about.</param>
    public void Observe(Reasons conditions, int culprit)
    {
        Conditions = conditions;
        Reasons faults = conditions & Reasons.Faults;
        for (int bit = 0; ((int)faults >> bit) != 0 && State != ArmState.Faulted; bit++)
        {
            if ((((int)faults >> bit) & 1) != 0)
            {
                Raise((SupervisorEvent)bit);
                if (State == ArmState.Faulted)
                {
                    LastFault = conditions & (Reasons.Faults | Reasons.SensorDetails);
                    FaultySensor = (conditions & AboutOneSensor) != 0 ? culprit : -1;
                }
            }
        }
    }

    public void Raise(SupervisorEvent happened)
    {
        var next = (ArmState)Transitions[((int)happened * StateCount) + (int)State];
        bool arms = next == ArmState.ArmedByHost || next == ArmState.ArmedBySwitch;
        if (arms && !IsArmed && Conditions != Reasons.None)
        {
            next = State;
            arms = false;
        }

        if (!arms && (next != State || happened == SupervisorEvent.Arm || happened == SupervisorEvent.Disarm
            || happened == SupervisorEvent.EmergencyStop))
        {
            Epoch++;
        }

        if (next == ArmState.Faulted && State != ArmState.Faulted)
        {
            LastFault = (Reasons)(1 << (int)happened);
            FaultySensor = -1;
        }

        State = next;
        IsArmed = arms;
    }
}
