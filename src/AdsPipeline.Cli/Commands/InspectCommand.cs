using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Setup;

namespace AdsPipeline.Cli.Commands;

internal sealed class InspectCommand : ICliCommand
{
    public Command Build()
    {
        var file = new Argument<string>("FILE") { Description = "A survey file, zipped or not, a table of points, or a raster." };
        var format = new FormatOption { HelpName = "table|json" };
        var command = new Command("inspect", "Show a file's layers, CRS, years and agents, and the fields that would be read.")
        {
            file,
            format,
        };
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            if (print.Format == RowFormat.Csv)
            {
                throw new InputException("--format: inspect prints table or json.");
            }

            var found = FileInspection.Of(parsed.GetRequiredValue(file));
            if (print.Format == RowFormat.Json)
            {
                print.Json(found);
                return;
            }

            var lines = found.Layers.SelectMany(Describe).Concat(found.Rasters.SelectMany(Describe));
            foreach (var line in lines.SkipLast(1))
            {
                print.Line(ValueText.Readable(line));
            }
        });
        return command;
    }

    private static IEnumerable<string> Describe(LayerInspection layer) =>
    [
        $"Layer {layer.Name}",
        .. Item("read as", layer.Role switch
        {
            LayerRole.Damage => "damage",
            LayerRole.Surveyed => "surveyed area",
            _ => "neither damage nor surveyed area",
        }),
        .. Item("features", $"{layer.Features:N0}" + (layer.Points > 0 ? $" ({layer.Points:N0} points)" : "")),
        .. Item("CRS", layer.Crs ?? "none"),
        .. Item("years", Wrapped(layer.Years.Select(year => $"{year.Year} ({year.Features:N0})"))),
        .. Item("agents", layer.Agents.Select(Describe)),
        .. Item("fields", layer.Fields.Select(field => $"{field.Key}: {string.Join(", ", field.Value)}")),
        .. Item("not read", Wrapped(layer.OtherFields)),
        .. Item("note", layer.Notes),
        "",
    ];

    private static IEnumerable<string> Describe(RasterInspection raster) =>
    [
        $"Raster {raster.Name}",
        .. Item("size", $"{raster.Columns:N0} x {raster.Rows:N0} cells{(raster.CellSize is { } side ? $" of {side:G6} map units" : "")}"),
        .. Item("bands", $"{raster.Bands}"),
        .. Item("CRS", raster.Crs ?? "none"),
        "",
    ];

    private static string Describe(CodeCount code) =>
        $"{code.Code,-6} {code.Observations,9:N0}  {code.Name}{(code.Agent is null ? "" : $" [{code.Agent}]")}".TrimEnd();

    private static IEnumerable<string> Item(string label, params IEnumerable<string> lines) =>
        lines.Select((line, index) => $"  {(index == 0 ? label : ""),-10}{line}");

    private static IEnumerable<string> Wrapped(IEnumerable<string> items) => items.Chunk(6).Select(row => string.Join(", ", row));
}
