using System.Reflection;
using nanoFramework.TestFramework;
using RiskLqr.Formats;

namespace RiskLqr.Device.Tests;

/// <summary>Finds and calls the device tests as nanoFramework's launcher does.</summary>
public sealed class OnDesktop
{
    private static readonly Dictionary<string, MethodInfo> Methods = typeof(OnDesktop).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(TestClassAttribute)))
        .SelectMany(type => type.GetMethods())
        .Where(method => method.IsDefined(typeof(TestMethodAttribute)))
        .ToDictionary(method => $"{method.DeclaringType!.Name}.{method.Name}");

    public static TheoryData<string> Names => [.. Methods.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Passes(string test) => Methods[test].CreateDelegate<Action>()();
}
