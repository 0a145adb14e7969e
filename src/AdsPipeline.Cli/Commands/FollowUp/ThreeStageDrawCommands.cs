using System.CommandLine;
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
        var mapFile = new Option<string?>("--map") { Description = "Also write the plots to this GeoPackage." };
        var (crs, seed) = (CommandIo.CrsOption(), CommandIo.SeedOption());
        var command =
            new Command("photos", "Stage 1: draw photo plots at random within strata of mapped mortality.") { file, crs, seed, mapFile };
        var options = new SettingOptions<PhotoDrawSettings>(command, "photo_plots", "breaks", "agent", "year");
        var plotSize = new SettingOptions<AllocateSettings>(command, "plot_acres");
        return WritingASheet(command, parsed =>
        {
            var settings = options.Read(parsed);
            var acres = plotSize.Read(parsed, new AllocateSettings { Draw = settings }).PlotAcres;
            CommandIo.RefuseToOverwrite(parsed.GetValue(mapFile), parsed.GetRequiredValue(file));
            using var source = CommandIo.Open(parsed.GetRequiredValue(file), parsed.GetValue(crs));
            var map = source.Rasters.Count > 0
                ? PhotoFrame.OfRaster(RasterCounts.Read(source.Raster(), parsed.GetValue(crs), null))
                : new TreeMapFile(source, CommandIo.AgentNamed(settings.Agent), settings.Year, parsed.Warner()).Read();
            var plots = PhotoFrame.Draw(map, settings, acres, parsed.GetValue(seed), parsed.Warner());
            if (parsed.GetValue(mapFile) is { } path)
            {
                PhotoFrame.WriteMap(path, map.Crs, plots);
            }

            parsed.InvocationConfiguration.Error.WriteLine(
                $"Drew {plots.Count} photo plots; x and y are in {map.Crs?.ToString() ?? "the file's units"}.");
            return PhotoFrame.Sheet(plots);
        });
    }

    public static Command Subsample()
    {
        var photos = new Argument<string>("PHOTOS") { Description = "The photo plots, with photo_count filled in." };
        var seed = CommandIo.SeedOption();
        var command =
            new Command("subsample", "Stage 2: draw photo plots for ground work, in proportion to their counts.") { photos, seed };
        var options = new SettingOptions<LaterDrawSettings>(command, "subsampled_plots", "add_to_counts");
        return WritingASheet(command, parsed =>
            new LaterStageDraws(options.Read(parsed), parsed.GetValue(seed), parsed.Warner()).Subsample(parsed.GetRequiredValue(photos)));
    }

    public static Command Ground()
    {
        var subsample = new Argument<string>("SUBSAMPLE") { Description = "The result of stage 2." };
        var counts = new Argument<string>("COUNTS")
        {
            Description = "photo_plot, ground_plot and ground_photo_count for all ground plots of the drawn photos.",
        };
        var seed = CommandIo.SeedOption();
        var command =
            new Command("ground", "Stage 3: draw ground plots in proportion to their counts on the photo.") { subsample, counts, seed };
        var options = new SettingOptions<LaterDrawSettings>(command, "ground_plots", "add_to_counts");
        return WritingASheet(command, parsed => new LaterStageDraws(options.Read(parsed), parsed.GetValue(seed), parsed.Warner())
            .Ground(parsed.GetRequiredValue(subsample), parsed.GetRequiredValue(counts)));
    }

    private static Command WritingASheet(Command command, Func<ParseResult, FieldSheet> draw)
    {
        var output = new Option<string?>("--output") { Description = "A new CSV file to write; standard output by default." };
        command.Add(output);
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(output);
            if (Path.Exists(path))
            {
                throw new InputException($"{path} exists, and may hold counts that were typed in. Remove it, or give another name.");
            }

            var sheet = draw(parsed);
            if (path is null)
            {
                RowWriter.Write(parsed.InvocationConfiguration.Output, RowFormat.Csv, sheet.Columns, sheet.Rows, forSpreadsheet: true);
            }
            else
            {
                RowWriter.WriteCsvFile(path, sheet.Columns, sheet.Rows);
            }
        });
        return command;
    }
}
