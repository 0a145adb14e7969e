using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Sources;
using AdsPipeline.Stages.FollowUp.Crowns;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Cli.Commands.Crowns;

internal sealed class CrownsCommand : ICliCommand
{
    private const double UsualPixelM = 0.1;

    private readonly Argument<string> imagePath = new("IMAGE") { Description = "An RGB PNG, JPEG or GeoTIFF at 10 to 30 cm." };
    private readonly TextFlag output =
        CommonFlags.To("FILE.csv", "Boxes in pixels and classes; standard output by default.").Formerly("--output");

    private readonly TextFlag geoPackage = CommonFlags.GeoPackage("Also write outlines, if the image is georeferenced.");
    private readonly TextFlag counts = new("--counts", "FILE.tif", "Also write red crowns by cell, for `adspipe adaptive`.");
    private readonly TextFlag crs = CommonFlags.Crs();
    private readonly Flag<int> threads = CommonFlags.Threads();

    private readonly TextFlag labels = new(
        "--labels", "FILE", "Score the crowns against your labelled trees (Pascal VOC, CSV of boxes or GIS layer), and suggest settings.");

    private readonly TextFlag detections = new(
        "--detections", "FILE", "Class another tool's crowns (DeepForest's CSV, Pascal VOC or GIS layer), in place of detection.");

    private readonly TextFlag layer = new("--layer", "NAME", "The layer of --labels or --detections, where the file has several.");
    private readonly FormatOption format = new() { Description = "How the score of --labels is printed: table, csv or json." };

    private readonly Flag<double> pixelM = new(
        "--pixel-m", "N", new($"A pixel's side in metres; by default from the georeferencing, else {UsualPixelM}.") { Positive = true });

    private readonly Flag<double> cellM = new(
        "--cell-m", "N", new($"The side of the cells of --counts. [default: {CrownSettings.DefaultCellM}]")
        {
            Min = CrownSettings.SmallestCellM,
            Max = CrownSettings.LargestCellM,
        });

    public Command Build()
    {
        var command = new Command("crowns", "Delineate the tree crowns of an aerial image and class each as green, red or grey.")
        {
            imagePath, pixelM, output, geoPackage, counts, cellM, crs, labels, detections, layer, format, threads,
        };
        var thresholds = new SettingOptions<ThresholdSettings>(command);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, thresholds.Read(parsed), cancellation), cancellation));
        return command;
    }

    private static double PixelSize(AerialImage image, double? given, TextWriter log)
    {
        if (given is null && image.PixelToMap is null)
        {
            log.WriteLine($"{image.Name} is not georeferenced, so pixels are taken as {UsualPixelM} m. Give --pixel-m if they are not.");
        }
        else if (image.PixelSidesM() is var (across, down) && given is { } size && !(Math.Abs((size / across) - 1) < 0.05))
        {
            log.WriteLine($"warning: {image.Name} has pixels of {across:G3} x {down:G3} m on its map; --pixel-m {size} is used instead.");
        }

        return given ?? image.MeasurePixelM() ?? UsualPixelM;
    }

    /// <summary>A line for each tenth of an image that takes several strips.</summary>
    private static Action<double> ProgressLines(TextWriter log)
    {
        var tenthsShown = 0;
        return share =>
        {
            if (share < 1 && (int)(10 * share) > tenthsShown)
            {
                tenthsShown = (int)(10 * share);
                log.WriteLine($"{100 * share:F0}% done");
            }
        };
    }

    private void Run(ParseResult parsed, ThresholdSettings thresholds, CancellationToken cancellation)
    {
        var print = new Printer(parsed);
        var log = print.Log;
        using var image = OpenImage(parsed);
        using var csvFile = output.Draft(parsed);
        using var outlineFile = geoPackage.Draft(parsed, ".gpkg");
        using var countFile = counts.Draft(parsed, ".tif", ".tiff");
        var cell = cellM.Value(parsed) ?? CrownSettings.DefaultCellM;
        var size = PixelSize(image, pixelM.Value(parsed), log);
        CrownCensus.CheckPixelSize(image, size);
        var outlineReader = new OutlineFile(image, size, isOnlyImage: true, print.Warn);
        var given = ReadOutlines(parsed, detections, outlineReader);
        var check = ReadOutlines(parsed, labels, outlineReader) switch
        {
            null => null,
            [] => throw new InputException($"{labels.Value(parsed)}: has no labelled tree, so there is nothing to score. Label some."),
            var trees => new LabelCheck(image, trees),
        };
        var census = new CrownCensus(image, size, thresholds, given)
        {
            Counts = countFile is null ? null : new CrownCounts(image, image.MetricCrs(), cell),
            Progress = ProgressLines(log),
        };
        using (var csv = csvFile is null ? null : new StreamWriter(csvFile.Path))
        {
            var crowns = census.Crowns(threads.Value(parsed) ?? Environment.ProcessorCount, cancellation);

            // With labels, standard output is the score's.
            var boxes = csv ?? (check is null ? print.Output : TextWriter.Null);
            CrownFiles.Write(image, check?.Watch(crowns) ?? crowns, boxes, outlineFile?.Path);
        }

        census.Counts?.WriteRed(countFile!.Path);
        census.Counts?.WriteStyle(countFile!.Target);
        var files = new[] { csvFile, outlineFile, countFile }.OfType<DraftFile>().ToList();
        files.ForEach(file => file.Commit());
        census.Warnings().ToList().ForEach(print.Warn);
        log.WriteLine(
            $"{(given is null ? "Found" : "Classed")} {census[CrownClass.Green]:N0} green, {census[CrownClass.Red]:N0} red "
            + $"and {census[CrownClass.Grey]:N0} grey crowns in {census.ImagedHa:#,0.###} ha at {census.PixelM:G3} m"
            + (census.SunAzimuth is { } azimuth ? $", with the sun at {azimuth:F0} degrees." : "."));
        files.ForEach(file => log.WriteLine($"Wrote {file.Target}"));
        if (check is not null)
        {
            LabelPrintout.Score(print, check);
            if (given is null)
            {
                LabelPrintout.Suggest(print, new SettingSearch(image, size, thresholds, check), thresholds, census, cancellation);
            }
        }
    }

    private List<Geometry>? ReadOutlines(ParseResult parsed, TextFlag option, OutlineFile reader)
    {
        if (option.Value(parsed) is not { } path)
        {
            return null;
        }

        foreach (var result in new[] { output, geoPackage, counts })
        {
            result.RefuseToOverwrite(parsed, path);
        }

        var settings = new DataSource { Layers = layer.Value(parsed) is { } name ? [name] : [] };
        using var source = new OpenSource(SourceFile.Named(path, settings));
        var outlines = reader.Read(source);
        source.Warnings.ToList().ForEach(new Printer(parsed).Warn);
        return outlines;
    }

    private AerialImage OpenImage(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(imagePath);
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: no such file. Name one PNG, JPEG or GeoTIFF image.");
        }

        if (Path.GetExtension(output.Value(parsed))?.ToLowerInvariant() is ".gpkg" or ".tif" or ".tiff" or ".png" or ".jpg" or ".jpeg")
        {
            throw new InputException(
                $"{output.Typed(parsed)}: is a CSV file. Use --geopackage for outlines and --counts for the count grid.");
        }

        if (format.IsGiven(parsed) && !labels.IsGiven(parsed))
        {
            throw new InputException("--format: applies to the score of --labels. Crowns are written as CSV, or with --geopackage.");
        }

        TextFlag[] results = [output, geoPackage, counts];
        var given = results.Where(option => option.IsGiven(parsed)).ToList();
        given.ForEach(option => option.RefuseToOverwrite(parsed, path));

        var image = AerialImage.Open(path, crs.Value(parsed) is { } system ? Crs.Parse(system) : null);
        if (image.PixelToMap is null && given.Find(option => option != output) is { } needsMap)
        {
            image.Dispose();
            throw new InputException($"{needsMap.Name}: {path} is not georeferenced. Give a GeoTIFF, or put a world file beside it.");
        }

        return image;
    }
}
