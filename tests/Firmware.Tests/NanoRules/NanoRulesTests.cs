using Mono.Cecil;

namespace RiskLqr.Firmware.Tests;

public class NanoRulesTests
{
    [Fact]
    public void The_firmware_as_built_for_the_board_keeps_to_what_the_interpreter_runs_alike()
    {
        using var module =
            ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, "RiskLqr.Firmware.Nano.dll"));

        AssemblyNameReference only = Assert.Single(module.AssemblyReferences);
        Assert.Equal(("mscorlib", new Version(1, 17, 11, 0)), (only.Name, only.Version));
        Assert.Contains(module.Types, type => type.Name == nameof(Board));
        string findings = string.Join('\n', module.Types.SelectMany(NanoRules.Check));
        Assert.True(findings.Length == 0, findings);
    }

    [Theory]
    [InlineData(typeof(UsesAList), NanoRules.Generics)]
    [InlineData(typeof(CallsAGenericMethod), NanoRules.Generics)]
    [InlineData(typeof(HasAGrid), NanoRules.Rectangular)]
    [InlineData(typeof(HasAnUnsignedField), NanoRules.Unsigned)]
    [InlineData(typeof(CastsThroughUnsigned), NanoRules.Unsigned)]
    [InlineData(typeof(ChecksOverflow), NanoRules.Checked)]
    [InlineData(typeof(AllocatesOnTheStack), NanoRules.Unsupported)]
    [InlineData(typeof(ReadsAnotherStatic), NanoRules.StaticOrder)]
    public void Each_rule_catches_its_offender(Type offender, string rule)
    {
        using var module = ModuleDefinition.ReadModule(offender.Assembly.Location);

        IEnumerable<string> findings = NanoRules.Check((TypeDefinition)module.LookupToken(offender.MetadataToken));

        Assert.Contains(findings, finding => finding.StartsWith(rule, StringComparison.Ordinal));
    }

    private static class UsesAList
    {
        public static int Count() => new List<int>().Count;
    }

    private static class CallsAGenericMethod
    {
        public static int[] Make() => Array.Empty<int>();
    }

    private static class HasAGrid
    {
        public static int[,] Make() => new int[2, 2];
    }

    private static class HasAnUnsignedField
    {
        public static readonly ulong[] Values = [1];
    }

    private static class CastsThroughUnsigned
    {
        public static long Widen(int value) => (uint)value;
    }

    private static class ChecksOverflow
    {
        public static int Add(int a, int b) => checked(a + b);
    }

    private static class AllocatesOnTheStack
    {
        public static int Count(int length)
        {
            Span<int> values = stackalloc int[length];
            return values.Length;
        }
    }

    private static class ReadsAnotherStatic
    {
        public static readonly int Length = Measure();

        private static int Measure() => HasAnUnsignedField.Values.Length;
    }
}
