using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>What --json prints: one object, with numbers that round-trip and matrices as arrays of rows.</summary>
internal static class JsonOutput
{
    public static void WriteJson(this Terminal terminal, Action<Utf8JsonWriter> writeProperties)
    {
        using var buffer = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.Default };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        }

        terminal.Output.WriteLine(Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length));
    }

    /// <summary>Writes null for what JSON cannot hold: no value, NaN and the infinities.</summary>
    public static void WriteReal(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(Literal(value ?? double.NaN), skipInputValidation: true);
    }

    public static void WriteVector(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(Literal(values), skipInputValidation: true);
    }

    /// <summary>Writes each row on a line of its own.</summary>
    public static void WriteMatrix(this Utf8JsonWriter json, string name, IEnumerable<IEnumerable<double>> rows)
    {
        string newLine = json.Options.NewLine + new string(' ', json.CurrentDepth * json.Options.IndentSize);
        string lines = string.Join(',', rows.Select(row => newLine + "  " + Literal(row)));
        json.WritePropertyName(name);
        json.WriteRawValue("[" + lines + newLine + "]", skipInputValidation: true);
    }

    public static void WriteMatrix(this Utf8JsonWriter json, string name, Matrix<double> matrix) =>
        json.WriteMatrix(name, matrix.ToRowArrays());

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    public static void WriteObject(this Utf8JsonWriter json, string name, Action writeProperties)
    {
        json.WriteStartObject(name);
        writeProperties();
        json.WriteEndObject();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static string Literal(double value) => double.IsFinite(value) ? Format.Exact(value) : "null";

    private static string Literal(IEnumerable<double> values) => "[" + string.Join(", ", values.Select(Literal)) + "]";
}
