using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>Carries out the host's requests, as <see cref="Message"/> describes them.</summary>
internal sealed class RequestHandler(Session session, HostLink link, Reporter reporter)
{
    public const int FirmwareVersion = (0 << 16) | (2 << 8) | 0;

    private const int First = Frame.Payload;
    private const int ArmWords = 2;

    /// <summary>Stands for an outcome when the request has had its own reply, or needs none.</summary>
    private const Outcome NoAnswer = (Outcome)(-1);

    private readonly FrameReader _request = link.Reader;
    private readonly int[] _words = link.Reader.Words;
    private readonly Upload _upload = new();
    private bool _hasIssuedTicket;
    private int _ticketSalt;
    private int _lastMeasureSequence = -1;
    private int _detail;

    private bool HasValidTicket =>
        _hasIssuedTicket && _request.PayloadWords >= 1 && _words[First] == _ticketSalt + session.Supervisor.Epoch;

    public void Handle()
    {
        // A port that echoes would otherwise have the board answer its own answers for ever.
        if (_request.Message >= Message.Answer)
        {
            return;
        }

        _detail = 0;
        Outcome outcome = _request.Version == Frame.ProtocolVersion
            ? Dispatch()
            : WithDetail(Outcome.WrongVersion, Frame.ProtocolVersion);
        if (outcome != NoAnswer)
        {
            link.Outgoing[First] = (int)outcome;
            link.Outgoing[First + 1] = _detail;
            link.Outgoing[First + 2] = (int)session.Supervisor.State;
            link.Send(Message.Answer, _request.Sequence, First + 3);
        }
    }

    private Outcome Dispatch()
    {
        switch (_request.Message)
        {
            case Message.GetStatus:
                return SendStatus();
            case Message.Disarm:
                session.Raise(SupervisorEvent.Disarm);
                return Outcome.Done;
            case Message.EmergencyStop:
                session.Raise(SupervisorEvent.EmergencyStop);
                return Outcome.Done;
            case Message.Measure:
                return Measure();
            case Message.Subscribe:
                return Subscribe();
            case Message.Arm:
            case Message.ArmExcited:
            case Message.KeepAlive:
            case Message.ClearFault:
            case Message.SetSetpoint:
            case Message.Drive:
            case Message.ZeroEncoders:
            case Message.Restart:
                return HasValidTicket ? DispatchWithTicket() : Outcome.StaleTicket;
            case Message.BeginUpload:
            case Message.UploadWords:
            case Message.StoreGains:
            case Message.BeginTest:
                return session.Supervisor.IsArmed ? Outcome.RefusedWhileArmed : DispatchUploadIfItFits();
            case Message.ReadGains:
                return SendGains();
            case Message.TestStep:
            case Message.TestSetpoint:
                return session.Bench == null ? Outcome.NoTestRunning : DispatchTest(session.Bench);
            case Message.EndTest:
                if (session.Bench != null)
                {
                    session.RunStored();
                }

                return Outcome.Done;
            default:
                return Outcome.UnknownMessage;
        }
    }

    private Outcome DispatchWithTicket()
    {
        Controller? controller = session.Controller;
        switch (_request.Message)
        {
            case Message.Arm:
                return _request.PayloadWords == ArmWords ? Arm() : Outcome.BadPayload;
            case Message.ArmExcited:
                return ArmExcited(controller?.Excitation);
            case Message.KeepAlive:
                controller?.KeepAlive();
                return session.Supervisor.IsArmed ? Outcome.Done : Outcome.NotArmed;
            case Message.ClearFault:
                session.Raise(SupervisorEvent.ClearFault);
                return Outcome.Done;
            case Message.SetSetpoint:
                return controller == null ? Outcome.NotArmed : MoveSetpoint(controller, 1);
            case Message.Drive:
                return controller == null ? Outcome.NotArmed : Drive(controller);
            case Message.ZeroEncoders when !session.Supervisor.IsArmed:
                session.ZeroEncoders();
                return Outcome.Done;
            case Message.Restart when !session.Supervisor.IsArmed:
                session.ScheduleRestart();
                return Outcome.Done;
            default:
                return Outcome.RefusedWhileArmed;
        }
    }

    private Outcome DispatchUploadIfItFits()
    {
        try
        {
            return DispatchUpload();
        }
        catch (OutOfMemoryException)
        {
            _upload.Forget();

            // Gains that still run are left alone: a heap that has just been full may be too broken up to set them up.
            if (session.Controller == null)
            {
                session.RunStored();
            }

            return Outcome.StorageFailed;
        }
    }

    private Outcome DispatchUpload()
    {
        int count = _request.PayloadWords;
        switch (_request.Message)
        {
            case Message.BeginUpload when count == 1:
                return _upload.Begin(_words[First]);
            case Message.UploadWords when count >= 2:
                return _upload.Add(_words[First], _words, First + 1, count - 1);
            case Message.StoreGains when count == 1:
            case Message.BeginTest when count == 2 && IsTestMode((TestMode)_words[First + 1]):
                return UseUpload();
            default:
                return Outcome.BadPayload;
        }
    }

    private static bool IsTestMode(TestMode mode) => mode == TestMode.Lockstep || mode == TestMode.RealTime;

    private Outcome UseUpload()
    {
        _upload.Detail = 0;
        Outcome outcome = _upload.Finish(_words[First], session.Chip);
        if (outcome != Outcome.Done)
        {
            return WithDetail(outcome, _upload.Detail);
        }

        if (_request.Message == Message.StoreGains)
        {
            return session.Store(_upload.Accepted!);
        }

        session.BeginTest(_upload.Accepted!, (TestMode)_words[First + 1]);
        return Outcome.Done;
    }

    private Outcome DispatchTest(TestBench bench)
    {
        if (_request.Message == Message.TestSetpoint)
        {
            return MoveSetpoint(bench.Controller, 0);
        }

        if (_request.PayloadWords != TestBench.StepHeaderWords + bench.Pins.Readings.Length)
        {
            return Outcome.BadPayload;
        }

        int stepsAhead = _words[First] - bench.Step;
        if (session.TestMode == TestMode.RealTime)
        {
            if (stepsAhead > 0)
            {
                bench.Load(_words, First);
            }

            return NoAnswer;
        }

        if (stepsAhead == 1)
        {
            bench.Load(_words, First);
            bench.Controller.Tick(Reasons.None);
        }
        else if (stepsAhead != 0)
        {
            return Outcome.OutOfOrder;
        }

        link.Send(Message.TestResult, _request.Sequence, bench.WriteResult(bench.Step, link.Outgoing, First));
        return NoAnswer;
    }

    /// <summary>A board that is armed already keeps what it was armed with, so a repeat starts nothing anew.</summary>
    private Outcome ArmExcited(Excitation? excitation)
    {
        if (excitation == null || session.Supervisor.IsArmed)
        {
            return excitation == null || excitation.IsRunning ? Arm() : Outcome.RefusedWhileArmed;
        }

        Outcome outcome =
            excitation.Load(_words, First + ArmWords, _request.PayloadWords - ArmWords) ? Arm() : Outcome.BadPayload;
        if (outcome == Outcome.Done)
        {
            excitation.Start();
        }

        return outcome;
    }

    private Outcome Arm()
    {
        if (session.Stored != null && session.Stored.Crc != _words[First + 1])
        {
            return Outcome.OtherGains;
        }

        session.Raise(SupervisorEvent.Arm);
        Supervisor supervisor = session.Supervisor;
        return supervisor.State == ArmState.ArmedByHost ? Outcome.Done
            : supervisor.IsArmed ? Outcome.RefusedWhileArmed
            : WithDetail(Outcome.Blocked, (int)supervisor.Blockers);
    }

    private Outcome MoveSetpoint(Controller controller, int wordsBefore) =>
        _request.PayloadWords == wordsBefore + controller.Gains.PlantStates
            ? controller.MoveSetpoint(_words, First + wordsBefore)
            : Outcome.BadPayload;

    private Outcome Drive(Controller controller)
    {
        Motion? motion = controller.Gains.Motion;
        return motion != null && _request.PayloadWords == 1 + (2 * motion.Axes.Length)
            ? controller.Drive(_words, First + 1)
            : Outcome.BadPayload;
    }

    private Outcome Measure()
    {
        Controller? controller = session.Controller;
        if (controller == null)
        {
            return WithDetail(Outcome.Blocked, (int)session.Supervisor.Blockers);
        }

        if (_request.PayloadWords != controller.LinkSensorCount)
        {
            return Outcome.BadPayload;
        }

        if (_request.Sequence != _lastMeasureSequence)
        {
            _lastMeasureSequence = _request.Sequence;
            controller.Measure(_words, First);
        }

        return NoAnswer;
    }

    private Outcome Subscribe()
    {
        if (_request.PayloadWords != 1 || _words[First] < 0)
        {
            return Outcome.BadPayload;
        }

        reporter.Subscribe(_words[First]);
        return Outcome.Done;
    }

    private Outcome SendGains()
    {
        int offset = _words[First];
        int count = _words[First + 1];
        if (session.Stored == null || _request.PayloadWords != 2 || offset < 0 || count < 1
            || count >= Frame.MaxPayloadWords || offset > session.Stored.File.Length - count)
        {
            return Outcome.BadPayload;
        }

        link.Outgoing[First] = offset;
        Array.Copy(session.Stored.File, offset, link.Outgoing, First + 1, count);
        link.Send(Message.GainsWords, _request.Sequence, First + 1 + count);
        return NoAnswer;
    }

    private Outcome SendStatus()
    {
        if (!_hasIssuedTicket)
        {
            // The moment of the first request differs from boot to boot, so a ticket dies with a restart.
            _ticketSalt = (int)link.LastFrameMicros * 40503;
            _hasIssuedTicket = true;
        }

        Supervisor supervisor = session.Supervisor;
        Gains? gains = session.Stored;
        Pacer pacer = session.Pacer;
        Put(StatusField.FirmwareVersion, FirmwareVersion);
        Put(StatusField.Chip, (int)session.Chip);
        Put(StatusField.State, (int)supervisor.State);
        Put(StatusField.Ticket, _ticketSalt + supervisor.Epoch);
        Put(StatusField.Blockers, supervisor.IsArmed ? 0 : (int)supervisor.Blockers);
        Put(StatusField.LastFault, (int)supervisor.LastFault);
        Put(StatusField.FaultySensor, supervisor.FaultySensor);
        Put(StatusField.GainsCrc, gains == null ? 0 : gains.Crc);
        Put(StatusField.GainsWords, gains == null ? 0 : gains.File.Length);
        Put(StatusField.TestMode, (int)session.TestMode);
        Put(StatusField.PeriodMicros, pacer.PeriodMicros);
        Put(StatusField.Tick, pacer.Tick);
        Put(StatusField.LastTickMicros, pacer.LastTickMicros);
        Put(StatusField.WorstTickMicros, pacer.WorstTickMicros);
        Put(StatusField.WorstJitterMicros, pacer.WorstJitterMicros);
        Put(StatusField.Overruns, pacer.Overruns);
        Put(StatusField.DroppedTelemetry, reporter.Dropped);
        Put(StatusField.DamagedFrames, _request.Damaged);
        Put(StatusField.WorstCollectionMicros, pacer.WorstCollectionMicros);
        link.Send(Message.Status, _request.Sequence, First + (int)StatusField.Count);
        return NoAnswer;
    }

    private void Put(StatusField field, long value) =>
        link.Outgoing[First + (int)field] = value > int.MaxValue ? int.MaxValue : (int)value;

    private Outcome WithDetail(Outcome outcome, int detail)
    {
        _detail = detail;
        return outcome;
    }
}
