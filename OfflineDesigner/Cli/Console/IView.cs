using System.Text.Json;

namespace RiskLqr.Cli;

/// <summary>A command's result, which can be printed for a person or for a script.</summary>
internal interface IView
{
    IReadOnlyList<string> Warnings => [];

    void Write(Terminal terminal);

    /// <summary>Writes the properties of the one object that --json prints.</summary>
    void Write(Utf8JsonWriter json);
}
