using Mono.Cecil;
using Mono.Cecil.Cil;

namespace RiskLqr.Firmware.Tests;

/// <summary>
/// Who may say that the board is armed, and who may drive its pins. The supervisor's state is in public fields because
/// a property costs the interpreter a call, so the compiled firmware is searched for anyone else who writes them.
/// </summary>
public class AuthorityTests
{
    private static readonly string Firmware = Path.Combine(AppContext.BaseDirectory, "RiskLqr.Firmware.Nano.dll");

    [Theory]
    [InlineData(nameof(Supervisor))]
    [InlineData(nameof(Gate))]
    public void Only_its_own_code_writes_the_state_of(string owner) =>
        Assert.Equal([owner], TypesWith(Firmware, instruction => WritesFieldOf(owner, instruction)));

    [Theory]
    [InlineData(nameof(IPins.SetEnable))]
    [InlineData(nameof(IPins.WriteDuties))]
    public void Only_the_gate_calls(string method) => Assert.Equal(
        [nameof(Gate)],
        TypesWith(Firmware, instruction => instruction.Operand is MethodReference called && called.Name == method));

    [Fact]
    public void The_search_finds_a_write_and_a_reference_that_could_be_written_through()
    {
        string[] found = TypesWith(
            typeof(AuthorityTests).Assembly.Location, instruction => WritesFieldOf(nameof(Supervisor), instruction));

        Assert.Equal([nameof(Borrows), nameof(Writes)], found);
    }

    private static bool WritesFieldOf(string owner, Instruction instruction) =>
        instruction is { OpCode.Code: Code.Stfld or Code.Ldflda, Operand: FieldReference field }
        && field.DeclaringType.Name == owner;

    private static string[] TypesWith(string assembly, Func<Instruction, bool> isSought)
    {
        using var module = ModuleDefinition.ReadModule(assembly);
        return [.. module.GetTypes()
            .Where(type => type.Methods.Any(method => method.HasBody && method.Body.Instructions.Any(isSought)))
            .Select(type => type.Name)
            .Order()];
    }

    private static class Writes
    {
        public static void Arm(Supervisor supervisor) => supervisor.IsArmed = true;
    }

    private static class Borrows
    {
        public static ref ArmState State(Supervisor supervisor) => ref supervisor.State;
    }
}
