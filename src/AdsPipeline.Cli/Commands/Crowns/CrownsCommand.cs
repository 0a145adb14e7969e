using System.CommandLine;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Stages.FollowUp.Crowns;

namespace AdsPipeline.Cli.Commands.Crowns;

internal sealed class CrownsCommand : ICliCommand
{
    private const double UsualPixelM = 0.1;

    private readonly Argument<string> imagePath = new("IMAGE") { Description = "An RGB PNG, JPEG or GeoTIFF at 10 to 60 cm." };
    private readonly Option<string> output = Text("--output", "FILE.csv", "Boxes in pixels and classes; standard output by default.");
    private readonly Option<string> geoPackage = Text("--geopackage", "FILE.gpkg", "Also write outlines, if the image is georeferenced.");
    private readonly Option<string> counts = Text("--counts", "FILE.tif", "Also write red crowns by cell, for `adspipe adaptive`.");
    private readonly Option<string> crs = Text("--crs", "CRS", "The image's coordinate system, where it states none or a wrong one.");

    private readonly Option<double?> pixelM = ThresholdOptions.Number(
        "--pixel-m", $"A pixel's side in metres; by default from the georeferencing, else {UsualPixelM}.", new("") { Positive = true });

    private readonly Option<double?> cellM = ThresholdOptions.Number(
        "--cell-m", $"The side of the cells of --counts. [default: {CrownSettings.DefaultCellM}]",
        new SettingAttribute("") { Min = CrownSettings.SmallestCellM, Max = CrownSettings.LargestCellM });

    private readonly Option<double?> threads = ThresholdOptions.Number(
        "--threads", "Threads to use; all cores by default. Results do not depend on it.", new("") { Min = 1, Max = 1024 });

    public Command Build()
    {
        var command = new Command("crowns", "Delineate the tree crowns of an aerial image and class each as green, red or grey.")
        {
            imagePath, pixelM, output, geoPackage, counts, cellM, crs, threads,
        };
        var thresholds = new ThresholdOptions(command);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, thresholds.Read(parsed), cancellation), cancellation));
        return command;
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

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
        var log = parsed.InvocationConfiguration.Error;
        using var image = OpenImage(parsed);
        using var csvFile = PendingFile.For(output.Name, parsed.GetValue(output));
        using var outlineFile = PendingFile.For(geoPackage.Name, parsed.GetValue(geoPackage), ".gpkg");
        using var countFile = PendingFile.For(counts.Name, parsed.GetValue(counts), ".tif", ".tiff");
        var cell = parsed.GetValue(cellM) ?? CrownSettings.DefaultCellM;
        var census = new CrownCensus(image, PixelSize(image, parsed.GetValue(pixelM), log), thresholds)
        {
            Counts = countFile is null ? null : new CrownCounts(image, image.MetricCrs(), cell),
            Progress = ProgressLines(log),
        };
        using (var csv = csvFile is null ? null : new StreamWriter(csvFile.Temporary))
        {
            var crowns = census.Crowns((int?)parsed.GetValue(threads) ?? Environment.ProcessorCount, cancellation);
            CrownFiles.Write(image, crowns, csv ?? parsed.InvocationConfiguration.Output, outlineFile?.Temporary);
        }

        census.Counts?.WriteRed(countFile!.Temporary);
        census.Counts?.WriteStyle(countFile!.Path);
        var files = new[] { csvFile, outlineFile, countFile }.OfType<PendingFile>().ToList();
        files.ForEach(file => file.Complete());
        census.Warnings().ToList().ForEach(warning => log.WriteLine($"warning: {warning}"));
        log.WriteLine(
            $"Found {census[CrownClass.Green]:N0} green, {census[CrownClass.Red]:N0} red and {census[CrownClass.Grey]:N0} grey crowns "
            + $"in {census.ImagedHa:#,0.###} ha at {census.PixelM:G3} m"
            + (census.SunAzimuth is { } azimuth ? $", with the sun at {azimuth:F0} degrees." : "."));
        files.ForEach(file => log.WriteLine($"Wrote {file.Path}"));
    }

    private AerialImage OpenImage(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(imagePath);
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: no such file. Name one PNG, JPEG or GeoTIFF image.");
        }

        if (Path.GetExtension(parsed.GetValue(output))?.ToLowerInvariant() is ".gpkg" or ".tif" or ".tiff" or ".png" or ".jpg" or ".jpeg")
        {
            throw new InputException("--output: is a CSV file. Use --geopackage for outlines and --counts for the count grid.");
        }

        Option<string>[] results = [output, geoPackage, counts];
        var given = results.Where(option => !string.IsNullOrEmpty(parsed.GetValue(option))).ToList();
        if (given.Find(option => Path.GetFullPath(parsed.GetValue(option)!) == Path.GetFullPath(path)) is { } clash)
        {
            throw new InputException($"{clash.Name}: would overwrite the image {path}. Choose another name.");
        }

        var image = AerialImage.Open(path, parsed.GetValue(crs) is { } system ? Crs.Parse(system) : null);
        if (image.PixelToMap is null && given.Find(option => option != output) is { } needsMap)
        {
            image.Dispose();
            throw new InputException($"{needsMap.Name}: {path} is not georeferenced. Give a GeoTIFF, or put a world file beside it.");
        }

        return image;
    }
}
