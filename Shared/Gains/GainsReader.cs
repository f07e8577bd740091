namespace RiskLqr.Shared;

/// <summary>
/// Reads a gains file and trusts nothing in it. What it returns cannot overflow a sum or index past an array;
/// anything else ends in a <see cref="GainsException"/>. Pins are left to <see cref="WiringCheck"/>.
/// </summary>
internal static class GainsReader
{
    public static Gains Read(int[] file)
    {
        CheckEnvelope(file);
        var cursor = new SectionCursor(file);

        cursor.Expect(GainsFormat.SizeSection);
        int periodMicros = cursor.Word(1, GainsFormat.MaxPeriodMicros);
        int states = cursor.Word(1, GainsFormat.MaxStates);
        int plantStates = cursor.Word(1, states);
        int inputs = cursor.Word(1, GainsFormat.MaxInputs);
        int sensors = cursor.Word(1, GainsFormat.MaxSensors);
        int outputs = cursor.Word(0, GainsFormat.MaxOutputs);

        MapRow[] estimator = ReadMap(cursor, GainsFormat.EstimatorSection, states, states + inputs + sensors);
        MapRow[] law = ReadMap(cursor, GainsFormat.LawSection, inputs, states);
        long[] riskTerms = new long[inputs];
        long[] meanTerms = new long[inputs];
        int[] idleInputs = new int[inputs];
        for (int i = 0; i < inputs; i++)
        {
            riskTerms[i] = cursor.DoubleWord();
            meanTerms[i] = cursor.DoubleWord();
            idleInputs[i] = cursor.Word(law[i].Min, law[i].Max);
        }

        MapRow[] setpoint = ReadMap(cursor, GainsFormat.SetpointSection, states + inputs, plantStates);
        long[] setpointBiases = new long[inputs];
        for (int i = 0; i < inputs; i++)
        {
            setpointBiases[i] = cursor.DoubleWord();
        }

        MapRow[] mixer = ReadMap(cursor, GainsFormat.MixerSection, outputs, inputs);
        Wiring wiring = ReadWiring(cursor, sensors, mixer);

        cursor.Expect(GainsFormat.SafetySection);
        var gains = new Gains(estimator, law, setpoint, mixer, wiring)
        {
            File = file,
            PeriodMicros = periodMicros,
            RiskTerms = riskTerms,
            MeanTerms = meanTerms,
            SetpointBiases = setpointBiases,
            IdleInputs = idleInputs,
            LinkTimeoutTicks = cursor.Word(1, GainsFormat.MaxTicks),
            SensorTimeoutTicks = cursor.Word(1, GainsFormat.MaxTicks),
            SettleTicks = cursor.Word(1, GainsFormat.MaxTicks),
            MaxOverruns = cursor.Word(0, GainsFormat.MaxTicks),
        };

        SectionCursor.Require(OverflowCheck.RoomLeft(gains) >= 0, GainsProblem.CouldOverflow);
        CheckRestingPoints(gains);
        for (int tag = cursor.EnterOptional(); tag != 0; tag = cursor.EnterOptional())
        {
            ReadOptional(tag, cursor, gains);
        }

        gains.Motion ??= Motion.ReadNote(gains);
        DirectionNote.Read(gains);
        SensingSection.RequireWords(wiring);
        AutopilotBinding.RequireChannels(wiring);
        return gains;
    }

    /// <summary>Each section checks its own values, and may rely on the required sections but on no other.</summary>
    private static void ReadOptional(int tag, SectionCursor cursor, Gains gains)
    {
        switch (tag)
        {
            case HeldEstimator.Tag: gains.HeldEstimator = HeldEstimator.Read(cursor, gains); break;
            case ArmingWindow.Tag: gains.ArmingWindow = ArmingWindow.Read(cursor, gains); break;
            case SensingSection.Tag: SensingSection.Read(cursor, gains.Wiring); break;
            case AddedStateList.Tag: gains.AddedStates = AddedStateList.Read(cursor, gains); break;
            case Motion.Tag: gains.Motion = Motion.Read(cursor, gains); break;
            case AutopilotBinding.Tag: gains.Wiring.Autopilot = AutopilotBinding.Read(cursor, gains); break;
            default: throw new GainsException(GainsProblem.UnknownSection);
        }
    }

    private static void CheckEnvelope(int[] file)
    {
        SectionCursor.Require(file.Length > 0 && file[0] == GainsFormat.Magic, GainsProblem.NotAGainsFile);
        SectionCursor.Require(
            file.Length > GainsFormat.HeaderWords && file.Length <= GainsFormat.MaxWords && file[2] == file.Length,
            GainsProblem.WrongLength);
        SectionCursor.Require(Crc32.Of(file, file.Length - 1) == file[file.Length - 1], GainsProblem.WrongCrc);
        SectionCursor.Require(
            file[1] >= GainsFormat.FirstVersion && file[1] <= GainsFormat.LatestVersion, GainsProblem.UnknownVersion);
    }

    private static MapRow[] ReadMap(SectionCursor cursor, int tag, int rowCount, int columns)
    {
        cursor.Expect(tag);
        return cursor.Map(rowCount, columns);
    }

    private static Wiring ReadWiring(SectionCursor cursor, int sensorCount, MapRow[] mixer)
    {
        cursor.Expect(GainsFormat.WiringSection);
        var sensors = new SensorBinding[sensorCount];
        for (int i = 0; i < sensors.Length; i++)
        {
            sensors[i] = ReadSensor(cursor, mixer.Length);
        }

        var outputs = new OutputBinding[mixer.Length];
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] = new OutputBinding
            {
                Kind = (OutputKind)cursor.Word(0, (int)GainsFormat.LastOutputKind(cursor.Version)),
                PinA = cursor.Word(),
                PinB = cursor.Word(),
                Hertz = cursor.Word(),
                SafeDuty = cursor.Word(0, OutputBinding.FullDuty),
                DeadBand = cursor.Word(0, OutputBinding.FullDuty),
                Min = mixer[i].Min,
                Max = mixer[i].Max,
            };
            if (outputs[i].Kind == OutputKind.DirectionBridge)
            {
                outputs[i].PinC = cursor.Word();
            }
        }

        return new Wiring(sensors, outputs)
        {
            Chip = (Chip)cursor.Word(0, (int)Chip.Esp32S3Octal),
            EnablePin = cursor.Word(),
            HeartbeatPin = cursor.Word(),
            ArmSwitchPin = cursor.Word(),
            EmergencyStopPin = cursor.Word(),
        };
    }

    private static SensorBinding ReadSensor(SectionCursor cursor, int outputCount)
    {
        var sensor = new SensorBinding
        {
            Kind = (SensorKind)cursor.Word(0, (int)GainsFormat.LastSensorKind(cursor.Version)),
            PinA = cursor.Word(),
            PinB = cursor.Word(),
            Min = cursor.Word(),
        };

        // The drivers take every pin that is named, but only those that the kind uses are checked.
        SectionCursor.Require(
            sensor.Kind == SensorKind.Encoder || sensor.Kind == SensorKind.I2c
            || (sensor.PinB == Wiring.NoPin && (sensor.Kind == SensorKind.Adc || sensor.PinA == Wiring.NoPin)),
            GainsProblem.ValueOutOfRange);
        sensor.Max = cursor.Word(sensor.Min, int.MaxValue);
        sensor.MaxStep = cursor.Word(0, int.MaxValue);
        sensor.Glitches = cursor.Word(0, GainsFormat.MaxGlitches);
        sensor.StuckTicks = cursor.Word(0, GainsFormat.MaxTicks);
        sensor.DrivenBy = cursor.Word(-1, outputCount - 1);
        return sensor;
    }

    /// <summary>
    /// The mixer scales inputs towards zero counts, so that must be a legal input with legal outputs.
    /// </summary>
    private static void CheckRestingPoints(Gains gains)
    {
        foreach (MapRow input in gains.Law)
        {
            SectionCursor.Require(input.Min <= 0 && input.Max >= 0, GainsProblem.ValueOutOfRange);
        }

        foreach (MapRow output in gains.Mixer)
        {
            long neutral = output.Bias >> output.Shift;
            SectionCursor.Require(
                output.Min >= -OutputBinding.FullDuty && output.Min <= neutral
                    && neutral <= output.Max && output.Max <= OutputBinding.FullDuty,
                GainsProblem.ValueOutOfRange);
        }
    }
}
