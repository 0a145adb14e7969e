using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Trees;
using AdsPipeline.Stages.FollowUp.Adaptive;
using AdsPipeline.Statistics.Adaptive;

namespace AdsPipeline.Cli.Commands.FollowUp;

internal sealed class AdaptiveCommand : ICliCommand
{
    private static readonly string[] GridKeys = ["min_count", "cell_m", "extent", "agent", "year", "target_se"];

    public Command Build() =>
        new("adaptive", "Strip adaptive cluster sampling of a grid of tree counts.") { Size(), Estimate(), Simulate() };

    private static Command Size()
    {
        var format = new FormatOption();
        var command = new Command("size", "How many strips to draw, by the published formula and from the counts themselves.") { format };
        var grid = new GridOptions(command, GridKeys);
        var published = new SettingOptions<PublishedSizeSettings>(
            command, "count_range", "cells_per_strip", "error_per_cell", "confidence");
        grid.File.Arity = ArgumentArity.ZeroOrOne;
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            var formula = published.Read(parsed);
            var (map, settings) = parsed.GetValue(grid.File) is null ? default : grid.Read(parsed);
            if ((formula.CountRange ?? map?.Counts.Range) is not { } range
                || (formula.CellsPerStrip ?? map?.Counts.Columns) is not { } cellsPerStrip)
            {
                throw new InputException("Give a file of counts, or both --count-range and --cells-per-strip.");
            }

            var design = map is null ? null : new AdaptiveDesign(map.Counts, settings.MinCount);
            object?[] Row(string method, int strips, double? cellVariance) =>
            [
                method, strips, cellVariance, design?.ExpectedCells(strips),
                design?.Grid.Total > 0 ? 100 * Math.Sqrt(design.ExactVariance(strips)) / design.Grid.Total : null,
            ];
            var size = StripSampleSize.Published(range, cellsPerStrip, formula.ErrorPerCell, formula.Confidence);
            size = Math.Min(size, map?.Counts.Strips ?? size);
            List<object?[]> rows = [Row("published", size, StripSampleSize.VarianceFromRange(range))];
            if (design is not null)
            {
                rows.Add(Row("exact", StripSampleSize.ForError(design, settings.TargetSe), null));
            }

            string[] columns = ["method", "sample_size", "assumed_cell_variance", "expected_cells", "percent_se"];
            print.Rows(columns, rows);
        });
        return command;
    }

    private static Command Estimate()
    {
        var output = CommonFlags.GeoPackage("Also write the strips, networks and edge cells.").Formerly("--output");
        var seed = CommonFlags.Seed();
        var format = new FormatOption();
        var command =
            new Command("estimate", "Take or draw strips, grow their networks, and estimate the total.") { output, seed, format };
        var grid = new GridOptions(command, ["strips", "sample_size", .. GridKeys, "confidence"]);
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            output.RefuseToOverwrite(parsed, parsed.GetValue(grid.File)!);
            var (map, settings) = grid.Read(parsed);
            var survey = new AdaptiveSurvey(map, settings, seed.OrDefault(parsed));
            var rows = survey.Estimates(print.Warn);
            if (output.Value(parsed) is { } path)
            {
                NetworkFile.Write(path, survey);
            }

            if (print.Format == RowFormat.Json)
            {
                print.Json(Whole(survey, rows, settings.Confidence));
                return;
            }

            print.Line(
                $"Networks met: {survey.Networks.Count}. Strips, of {map.Counts.Strips}: {string.Join(',', survey.StripNumbers)}");
            print.Rows(rows);
        });
        return command;
    }

    private static Command Simulate()
    {
        var seed = CommonFlags.Seed();
        var format = new FormatOption();
        var command = new Command("simulate", "Compare adaptive with plain sampling at equal expected effort.") { seed, format };
        var grid = new GridOptions(command, ["sample_size", .. GridKeys, "confidence", "replicates"]);
        command.SetAction((parsed, cancellation) => Task.Run(() =>
        {
            var print = new Printer(parsed);
            var (map, settings) = grid.Read(parsed);
            var survey = new AdaptiveSurvey(map, settings, seed.OrDefault(parsed));
            var rows = survey.Simulate(new() { CancellationToken = cancellation });
            print.Rows(rows);
            print.Line(survey.Verdict(rows));
        }, cancellation));
        return command;
    }

    private static OrderedDictionary<string, object?> Whole(AdaptiveSurvey survey, List<AdaptiveEstimateRow> rows, double confidence)
    {
        var whole = Printer.Fields(rows[0]);
        whole.Remove("relative_efficiency");
        whole.Add("confidence", confidence);
        whole.Add("strips", survey.StripNumbers);
        whole.Add("strips_in_grid", survey.Map.Counts.Strips);
        whole.Add("cells_per_strip", survey.Map.Counts.Columns);
        whole.Add("networks", survey.Networks.Count);
        whole.Add("edge_cells", Network.EdgeSpans(survey.Networks).Count);
        whole.Add("non_adaptive", rows.Skip(1).Select(Printer.Fields).ToList());
        return whole;
    }

    private sealed class GridOptions
    {
        private readonly TextFlag crs = CommonFlags.Crs();
        private readonly SettingOptions<AdaptiveSettings> options;

        public GridOptions(Command command, string[] keys)
        {
            command.Add(File);
            options = new(command, keys);
            command.Add(crs);
        }

        public Argument<string?> File { get; } = new("COUNTS")
        {
            Description = "A raster of counts, crowns from `adspipe crowns`, a survey file with points, or a table of x, y and trees.",
            Arity = ArgumentArity.ExactlyOne,
        };

        public (MappedCounts Map, AdaptiveSettings Settings) Read(ParseResult parsed)
        {
            var settings = options.Read(parsed);
            using var source = NamedFiles.Open(parsed.GetValue(File)!, crs.Value(parsed));
            var print = new Printer(parsed);
            var counts = TreeCounting.Read(source, settings, AgentOption.Named(settings.Agent), print.Warn);
            source.Warnings.ToList().ForEach(print.Warn);
            return (counts, settings);
        }
    }
}
