using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Stages.FollowUp.Adaptive;
using AdsPipeline.Stages.FollowUp.Allocate;

namespace AdsPipeline.Cli.Commands.FollowUp;

/// <summary>One command for each stage's draw, because people count trees in between.</summary>
internal static class ThreeStageDrawCommands
{
    public static Command Photos()
    {
        var file =
            new Argument<string>("MORTALITY") { Description = "A survey map, a table of points, or a raster of dead trees a cell." };
        var mapFile = CommonFlags.GeoPackage("Also write the plots.").Formerly("--map");
        var crs = CommonFlags.Crs();
        var seed = CommonFlags.Seed();
        var command =
            new Command("photos", "Stage 1: draw photo plots at random within strata of mapped mortality.") { file, crs, seed, mapFile };
        var options = new SettingOptions<PhotoDrawSettings>(command, "photo_plots", "breaks", "agent", "year");
        var plotSize = new SettingOptions<AllocateSettings>(command, "plot_acres");
        return WritingASheet(command, (parsed, print) =>
        {
            var settings = options.Read(parsed);
            var acres = plotSize.Read(parsed, new AllocateSettings { Draw = settings }).PlotAcres;
            mapFile.RefuseToOverwrite(parsed, parsed.GetRequiredValue(file));
            using var source = NamedFiles.Open(parsed.GetRequiredValue(file), crs.Value(parsed));
            var map = source.Rasters.Count > 0
                ? PhotoFrame.OfRaster(RasterCounts.Read(source.Raster(), crs.Value(parsed), null))
                : new TreeMapFile(source, AgentOption.Named(settings.Agent), settings.Year, print.Warn).Read();
            source.Warnings.ToList().ForEach(print.Warn);
            var plots = PhotoFrame.Draw(map, settings, acres, seed.OrDefault(parsed), print.Warn);
            if (mapFile.Value(parsed) is { } path)
            {
                PhotoFrame.WriteMap(path, map.Crs, plots);
            }

            print.Log.WriteLine(
                $"Drew {plots.Count} photo plots; x and y are in {map.Crs?.ToString() ?? "the file's units"}.");
            return PhotoFrame.Sheet(plots);
        });
    }

    public static Command Subsample()
    {
        var photos = new Argument<string>("PHOTOS") { Description = "The photo plots, with photo_count filled in." };
        var seed = CommonFlags.Seed();
        var command =
            new Command("subsample", "Stage 2: draw photo plots for ground work, in proportion to their counts.") { photos, seed };
        var options = new SettingOptions<LaterDrawSettings>(command, "subsampled_plots", "add_to_counts");
        return WritingASheet(command, (parsed, print) =>
            new LaterStageDraws(options.Read(parsed), seed.OrDefault(parsed), print.Warn).Subsample(parsed.GetRequiredValue(photos)));
    }

    public static Command Ground()
    {
        var subsample = new Argument<string>("SUBSAMPLE") { Description = "The result of stage 2." };
        var counts = new Argument<string>("COUNTS")
        {
            Description = "photo_plot, ground_plot and ground_photo_count for all ground plots of the drawn photos.",
        };
        var seed = CommonFlags.Seed();
        var command =
            new Command("ground", "Stage 3: draw ground plots in proportion to their counts on the photo.") { subsample, counts, seed };
        var options = new SettingOptions<LaterDrawSettings>(command, "ground_plots", "add_to_counts");
        return WritingASheet(command, (parsed, print) => new LaterStageDraws(options.Read(parsed), seed.OrDefault(parsed), print.Warn)
            .Ground(parsed.GetRequiredValue(subsample), parsed.GetRequiredValue(counts)));
    }

    private static Command WritingASheet(Command command, Func<ParseResult, Printer, FieldSheet> draw)
    {
        var output = CommonFlags.To("FILE.csv", "A new CSV file to write; standard output by default.").Formerly("--output");
        command.Add(output);
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            var path = output.Value(parsed);
            if (Path.Exists(path))
            {
                throw new InputException($"{path} exists, and may hold counts that were typed in. Remove it, or give another name.");
            }

            var sheet = draw(parsed, print);
            if (path is null)
            {
                print.Rows(sheet.Columns, sheet.Rows, RowFormat.Csv);
            }
            else
            {
                RowWriter.WriteCsvFile(path, sheet.Columns, sheet.Rows);
            }
        });
        return command;
    }
}
