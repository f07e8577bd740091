using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Writes a gains file. It checks nothing: <see cref="GainsReader"/> is the judge of what it wrote.</summary>
internal static class GainsWriter
{
    /// <summary>Uses the first version if that can hold the gains, so that they need no newer firmware.</summary>
    public static int[] Write(Gains gains, Description description)
    {
        var file = new SectionWriter();
        WriteRequiredSections(file, gains);
        WriteOptionalSections(file, gains);
        MotionWriter.Write(file, gains, description);
        if (gains.Wiring.Sensors.Any(sensor => sensor.Direction != 0))
        {
            file.Section(DirectionNote.Tag, () => file.Add([.. gains.Wiring.Sensors.Select(each => each.Direction)]));
        }

        file.Section(GainsFormat.DescriptionSection, () => WriteDescription(file, description));

        const int First = GainsFormat.FirstVersion;
        bool needsLatest = file.HasOptionalSections
            || gains.Wiring.Sensors.Any(sensor => sensor.Kind > GainsFormat.LastSensorKind(First))
            || gains.Wiring.Outputs.Any(output => output.Kind > GainsFormat.LastOutputKind(First))
            || gains.Wiring.Channels.Any(channel =>
                channel.Hertz < WiringCheck.SlowestHertz(new Pinout(gains.Wiring.Chip), gains.PeriodMicros));
        return file.Finish(needsLatest ? GainsFormat.LatestVersion : First);
    }

    private static void WriteOptionalSections(SectionWriter file, Gains gains)
    {
        file.Optional(HeldEstimator.Tag, gains.HeldEstimator, (_, rows) => file.AddMap(rows));
        file.Optional(AutopilotBinding.Tag, gains.Wiring.Autopilot, AutopilotWriter.Write);
        file.Optional(ArmingWindow.Tag, gains.ArmingWindow, ArmingWindowWriter.Write);
        file.Optional(AddedStateList.Tag, gains.AddedStates, (to, list) => to.Add([list.Kinds.Length, .. list.Kinds]));
        file.Optional(
            SensingSection.Tag, SensingSection.IsNeeded(gains.Wiring) ? gains.Wiring : null, SensingWriter.Write);
    }

    private static void WriteRequiredSections(SectionWriter file, Gains gains)
    {
        file.Section(GainsFormat.SizeSection, () => file.Add(
            gains.PeriodMicros,
            gains.Estimator.Length,
            gains.PlantStates,
            gains.Law.Length,
            gains.Wiring.Sensors.Length,
            gains.Mixer.Length));
        file.Section(GainsFormat.EstimatorSection, () => file.AddMap(gains.Estimator));
        file.Section(GainsFormat.LawSection, () =>
        {
            file.AddMap(gains.Law);
            for (int i = 0; i < gains.Law.Length; i++)
            {
                file.AddLongs(gains.RiskTerms[i], gains.MeanTerms[i]);
                file.Add(gains.IdleInputs[i]);
            }
        });
        file.Section(GainsFormat.SetpointSection, () =>
        {
            file.AddMap(gains.Setpoint);
            file.AddLongs(gains.SetpointBiases);
        });
        file.Section(GainsFormat.MixerSection, () => file.AddMap(gains.Mixer));
        file.Section(GainsFormat.WiringSection, () => WriteWiring(file, gains.Wiring));
        file.Section(GainsFormat.SafetySection, () =>
            file.Add(gains.LinkTimeoutTicks, gains.SensorTimeoutTicks, gains.SettleTicks, gains.MaxOverruns));
    }

    private static void WriteWiring(SectionWriter file, Wiring wiring)
    {
        foreach (SensorBinding sensor in wiring.Sensors)
        {
            file.Add((int)sensor.Kind, sensor.PinA, sensor.PinB, sensor.Min, sensor.Max);
            file.Add(sensor.MaxStep, sensor.Glitches, sensor.StuckTicks, sensor.DrivenBy);
        }

        foreach (OutputBinding output in wiring.Outputs)
        {
            file.Add((int)output.Kind, output.PinA, output.PinB, output.Hertz, output.SafeDuty, output.DeadBand);
            if (output.Kind == OutputKind.DirectionBridge)
            {
                file.Add(output.PinC);
            }
        }

        file.Add((int)wiring.Chip);
        file.Add(wiring.EnablePin, wiring.HeartbeatPin, wiring.ArmSwitchPin, wiring.EmergencyStopPin);
    }

    private static void WriteDescription(SectionWriter file, Description description)
    {
        file.AddText(description.Name);
        file.AddReal(description.Mu ?? -1);
        foreach (ScaledSignal signal in description.States.Concat(description.Inputs).Concat(description.Sensors))
        {
            file.AddText(signal.Name);
            file.AddText(signal.Unit);
            file.AddReal(signal.Scale.Step);
            file.AddReal(signal.Scale.Offset);
        }

        foreach (string output in description.Outputs)
        {
            file.AddText(output);
        }

        foreach (double bound in description.ErrorBounds)
        {
            file.AddReal(bound);
        }
    }
}
