using RiskLqr.Shared;

namespace RiskLqr.Compiler.Tests;

public class OptionalSectionTests
{
    private static readonly int[] Section = [ArmingWindow.Tag, 5, 1, 2, 3, 4, 50];

    [Fact]
    public void A_file_is_version_2_only_if_it_has_one()
    {
        GainsFile plain = Sample.Paper.Compile().File;
        plain.Gains.ArmingWindow = new ArmingWindow([1, 2, 3, 4], 50);

        int[] file = GainsWriter.Write(plain.Gains, plain.Description);

        Assert.Equal((1, 2), (plain.Gains.File[1], file[1]));
        Assert.Equal([1, 2, 3, 4], GainsReader.Read(file).ArmingWindow!.Distances);
    }

    [Fact]
    public void One_is_refused_in_version_1_or_twice_or_with_words_left_over()
    {
        Assert.Equal(50, ReadWith(2, Section).ArmingWindow!.SwitchWaitTicks);
        Assert.Equal(GainsProblem.UnknownSection, ProblemWith(1, Section));
        Assert.Equal(GainsProblem.UnknownSection, ProblemWith(2, [.. Section, .. Section]));
        Assert.Equal(GainsProblem.WrongSectionLength, ProblemWith(2, [ArmingWindow.Tag, 6, 1, 2, 3, 4, 50, 0]));
        Assert.Equal(GainsProblem.UnknownVersion, ProblemWith(3, Section));
    }

    private static GainsProblem ProblemWith(int version, int[] sections) =>
        Assert.Throws<GainsException>(() => ReadWith(version, sections)).Problem;

    private static Gains ReadWith(int version, int[] sections)
    {
        var file = new SectionWriter();
        file.Add([.. Sample.Paper.Compile().File.Gains.File[GainsFormat.HeaderWords..^1], .. sections]);
        return GainsReader.Read(file.Finish(version));
    }
}
