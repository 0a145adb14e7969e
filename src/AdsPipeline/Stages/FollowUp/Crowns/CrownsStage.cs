using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Sources;
using AdsPipeline.Stages.Preparation.Ingest;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>Finds the crowns of each aerial image: the first phase of Coggins, Coops and Wulder (2010).</summary>
internal sealed class CrownsStage : Stage
{
    public const string StageName = "crowns";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [IngestStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(CrownSettings)];

    public override IReadOnlyList<Type> Tables => [typeof(CrownRow), typeof(CrownCountRow), typeof(CrownSummaryRow)];

    public override string? MissingInput(PipelineConfig config) =>
        config.Find<CrownSettings>() is { Images.Count: > 0 } ? null : "the configuration has no `crowns.images`";

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (settings, crs) = (plan.Config.Get<CrownSettings>(), plan.Crs());
        HashSet<string> names = [], stems = new(StringComparer.OrdinalIgnoreCase);
        foreach (var source in settings.Images)
        {
            var files = plan.Files(source);
            var detections = plan.File(source.Detections);
            foreach (var file in files)
            {
                if (!names.Add(file.Name))
                {
                    throw plan.Config.Error(file.Key, $"{file.Name} is listed twice, so its crowns would count twice. List it once.");
                }

                // The raster takes the image's name, with its folder if an earlier image has that name too.
                var stem = Path.GetFileNameWithoutExtension(file.Name);
                var countsPath = $"rasters/crowns/{Names.ForFile(stems.Add(stem) ? stem : file.Name)}.tif";
                var photo = new Photo(file, source.Year, detections, IsOnlyImage: files.Count == 1);
                yield return new WorkUnit(file.Name, unit => Delineate(photo, settings, crs, countsPath, unit))
                    .Reads(file).Reads(detections).With("own_detections", detections is not null && photo.IsOnlyImage)
                    .With("crs", crs.Wkt).With("raster", countsPath)
                    .With("crowns", settings with { Images = [source with { Path = null, Url = null }] });
            }
        }
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var images = plan.Rows<CrownSummaryRow>();
        yield return $"Found {images.Sum(image => image.GreenCrowns):N0} green, {images.Sum(image => image.RedCrowns):N0} red and "
            + $"{images.Sum(image => image.GreyCrowns):N0} grey crowns in {images.Sum(image => image.ImagedHa):#,0.###} ha of imagery.";
    }

    private static void Delineate(Photo photo, CrownSettings settings, Crs crs, string countsPath, UnitContext unit)
    {
        var (file, year, _, _) = photo;
        using var source = unit.Open(file);
        var raster = source.Raster();
        using var image = AerialImage.Open(raster.Path, file.Settings.Crs is { } given ? Crs.Parse(given) : null, raster.Name);
        var pixelM = image.MeasurePixelM() ?? throw new InputException(
            $"{raster.Name}: is not georeferenced. Give a GeoTIFF or add a world file; `adspipe crowns` reads plain images.");
        var imageCrs = file.CrsOf(image.Crs, raster.Name);
        var counts = new CrownCounts(image, crs, settings.CellM);
        var census = new CrownCensus(image, pixelM, settings.Thresholds, GivenOutlines(photo, image, pixelM, unit)) { Counts = counts };

        CrownRow Row((int Id, Crown Crown) found)
        {
            var (crown, toProject) = (found.Crown, Reprojection.Between(imageCrs, crs));
            var (centre, outline) = (image.PixelToMap!.Transform(crown.Centre, new()), image.PixelToMap.Transform(crown.Outline()));
            var (x, y) = toProject.Apply(centre.X, centre.Y);
            toProject.Apply(outline);
            return new(
                year, file.Name, found.Id, crown.Class, x, y,
                crown.Shape.AreaM2, crown.Evidence, crown.Colour.RedRatio, Wkb.Write(outline));
        }

        // Streamed, since a mosaic has a million crowns and unit.Write would hold them all.
        var threads = unit.Parallel.MaxDegreeOfParallelism is > 0 and var limit ? limit : Environment.ProcessorCount;
        var part = unit.File(UnitResult.TablePath(TableDefinition.Of<CrownRow>()));
        ParquetFile.Write(part, census.Crowns(threads, unit.Cancellation).Select(Row));
        unit.Write(CellRows(counts, year, file.Name));

        counts.WriteRed(unit.PublishedFile(countsPath));
        counts.WriteStyle(unit.PublishedFile(countsPath));
        var red = census[CrownClass.Red];
        unit.Write([new CrownSummaryRow(
            year, file.Name, pixelM, census.ImagedHa, census.SunAzimuth, census[CrownClass.Green], red, census[CrownClass.Grey],
            census.Total > 0 ? (double)red / census.Total : null, census.ImagedHa > 0 ? red / census.ImagedHa : null, countsPath,
            photo.Detections?.Name, census.RedSoil)]);
        census.Warnings().ToList().ForEach(unit.Warn);
    }

    private static List<Geometry>? GivenOutlines(Photo photo, AerialImage image, double pixelM, UnitContext unit)
    {
        if (photo.Detections is null)
        {
            return null;
        }

        CrownCensus.CheckPixelSize(image, pixelM);
        using var source = unit.Open(photo.Detections);
        return new OutlineFile(image, pixelM, photo.IsOnlyImage, unit.Warn).Read(source);
    }

    private static IEnumerable<CrownCountRow> CellRows(CrownCounts counts, int? year, string image) =>
        from cell in counts.Cells
        let square = counts.Grid.Part(new CellWindow(cell.Column, cell.Row, 1, 1)).Extent
        select new CrownCountRow(
            year, image, square.Centre.X, square.Centre.Y,
            cell.Counts[(int)CrownClass.Green], cell.Counts[(int)CrownClass.Red], cell.Counts[(int)CrownClass.Grey],
            Wkb.Write(Wkb.Factory.ToGeometry(square)));

    /// <param name="IsOnlyImage">Whether its entry in the settings names no other image.</param>
    private sealed record Photo(SourceFile File, int? Year, SourceFile? Detections, bool IsOnlyImage);
}

internal static class CrownResults
{
    /// <summary>The side of the cells of <see cref="CrownCountRow"/>.</summary>
    public static double CrownCellM(this PlanContext plan) => plan.Config.Get<CrownSettings>().CellM;
}
