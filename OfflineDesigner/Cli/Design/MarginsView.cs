using System.Text.Json;
using RiskLqr.Design;
using RiskLqr.Formats;

namespace RiskLqr.Cli;

/// <summary>The stability margins, and in JSON also the controller that they can be checked from.</summary>
internal sealed class MarginsView(SteadyStateDesign design, Performance? lqr) : IView
{
    private readonly MarginTable _margins = new(design, lqr?.Law);

    public IReadOnlyList<string> Warnings => _margins.Warnings;

    public void Write(Terminal terminal)
    {
        if (_margins.Design is not null)
        {
            var table = new TextTable(MarginTable.Title, MarginTable.Headings) { NamingColumns = 2 };
            _margins.Rows.Aggregate(table, (filled, row) => filled.Add(row)).Write(terminal);
            DesignView.WriteNote(terminal, MarginTable.Note);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        LinearController controller = Designer.Controller(design.Problem, design.Law);
        json.WriteObject("controller", () =>
        {
            json.WriteMatrix("A", controller.A);
            json.WriteMatrix("B", controller.B);
            json.WriteVector("a", controller.StateOffset);
            json.WriteMatrix("C", controller.C);
            json.WriteMatrix("D", controller.D);
            json.WriteVector("c", controller.OutputOffset);
        });
        Write(json, "margins", _margins.Design);
        Write(json, "lqrMargins", _margins.Lqr);
    }

    private void Write(Utf8JsonWriter json, string name, IReadOnlyList<InputMargins>? margins)
    {
        if (margins is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteObjects(name, margins.Index(), input =>
        {
            json.WriteString("input", _margins.Inputs[input.Index]);
            json.WriteReal("gainDown", input.Item.GainDown);
            json.WriteReal("gainUp", input.Item.GainUp);
            json.WriteReal("phaseDegrees", input.Item.PhaseDegrees);
            json.WriteReal("delaySeconds", input.Item.DelaySeconds);
        });
    }
}
