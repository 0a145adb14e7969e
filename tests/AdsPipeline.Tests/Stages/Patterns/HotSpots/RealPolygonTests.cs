using System.IO.Compression;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace AdsPipeline.Tests.Stages.Patterns.HotSpots;

/// <summary>Short forms of the trials of bench/hot_spots.py, on Malheur's polygons of 1998.</summary>
public sealed class RealPolygonTests
{
    private const int Year = 1998;

    private static readonly Crs Utm = Crs.Parse("EPSG:26911");
    private static readonly Lazy<List<Geometry>> Delivered = new(ReadSurvey);
    private static readonly Lazy<Geometry> Forest = new(() => Read(SharedFolder.File("data/malheur/boundary.gpkg"))[0]);

    [SharedFact]
    public void Run_OneFootprintDrawnFourWays_HasTheSameCoresAndHotArea()
    {
        List<Geometry> dissolved = [.. Dissolve.Polygons(Delivered.Value)];
        using var project = Malheur();

        // The same year for each, so that all draw the same random numbers.
        var results = new[] { dissolved, Delivered.Value, Cut(dissolved, 1920), Cut(dissolved, 480) }.Select(drawing =>
        {
            Write(project, (Year, drawing));
            project.Run("--stages", "hotspots").Succeeded();
            var cores = project.Out.Rows<DamageCore>("WHERE agent = 'all'");
            return (Summary: Summaries(project).Single(), CoreHa: cores.Sum(core => core.AreaHa));
        }).ToList();

        Assert.True(results[^1].Summary.Features > 3 * results[0].Summary.Features);
        Assert.All(results, result => Assert.Equal(1, result.CoreHa / results[0].CoreHa, 0.002));
        Assert.All(results, result => Assert.Equal(1, result.Summary.HotAreaHa / results[0].Summary.HotAreaHa, 0.01));
    }

    [SharedFact]
    public void Run_ScatteredLoneAndPlantedYears_FindsOnlyThePlantedCluster()
    {
        var random = new RandomSource(1);
        var locator = new IndexedPointInAreaLocator(Forest.Value);
        Coordinate InForest()
        {
            var box = Forest.Value.EnvelopeInternal;
            var place = new Coordinate(box.MinX + (box.Width * random.NextDouble()), box.MinY + (box.Height * random.NextDouble()));
            return locator.Locate(place) == Location.Interior ? place : InForest();
        }

        List<Geometry> Scattered(IEnumerable<Geometry> shapes) => [.. shapes.Select(shape => Moved(shape, InForest()))];
        var centre = Forest.Value.InteriorPoint;
        var cluster = Delivered.Value.Take(25)
            .Select((shape, at) => Moved(shape, new(centre.X + (700 * ((at % 5) - 2)), centre.Y + (700 * ((at / 5) - 2)))));
        using var project = Malheur();
        Write(project, [
            .. Enumerable.Range(1980, 12).Select(year => (year, Scattered(Delivered.Value))),
            (2000, Scattered([Delivered.Value.MinBy(shape => shape.Area)])),
            (2001, [.. cluster, .. Scattered(Delivered.Value.Skip(25))]),
        ]);

        var run = project.Run("--stages", "hotspots").Succeeded();

        var rows = Summaries(project);
        var (scattered, lone, planted) = (rows[..12], rows[12], rows[13]);
        Assert.InRange(scattered.Count(row => row.SignificantHotspots > 0), 0, 2);
        Assert.Equal(1, scattered.Average(row => row.HotShare.Value) / scattered.Average(row => row.ExpectedHotShare.Value), 0.15);
        Assert.Equal((true, 0), (lone.HotCells > 0, lone.SignificantHotspots));
        Assert.InRange(lone.ExpectedHotShare.Value, 0.001, 0.002);
        var spots = project.Out.Rows<HotSpot>("WHERE agent = 'all' AND year = 2001 AND p_value <= 0.05");
        Assert.Equal(planted.SignificantHotspots, spots.Count);
        Assert.Contains(spots, spot => Wkb.Read(spot.GeomWkb).Contains(centre));
        Assert.Contains($"more clustered than chance (p <= 0.05 across the map), on {spots.Sum(spot => spot.AreaHa):N0} ha", run.Output);
    }

    [SharedFact]
    public void Run_AnotherSeed_AsksForMoreRandomizationsUntilTheSpotsAreNearlyTheSame()
    {
        using var project = Malheur();
        Write(project, (Year, Delivered.Value));
        Geometry Significant(int seed, int randomizations)
        {
            project.Run("--stages", "hotspots", "--set", $"seed={seed}", "--set", $"hotspots.randomizations={randomizations}").Succeeded();
            var spots = project.Out.Rows<HotSpot>("WHERE agent = 'all' AND p_value <= 0.05");
            return Dissolve.Union([.. spots.Select(spot => Wkb.Read(spot.GeomWkb))]);
        }

        var run = project.Run("--stages", "hotspots").Succeeded();

        var first = Summaries(project).Single();
        Assert.Contains("more randomizations are needed", run.Error);
        Assert.Contains("more randomizations are needed", first.Note);
        var (one, other) = (Significant(1, first.RandomizationsNeeded.Value), Significant(2, first.RandomizationsNeeded.Value));
        Assert.InRange(2 * one.Intersection(other).Area / (one.Area + other.Area), 0.85, 1);
    }

    private static TestProject Malheur() => new($$"""
        crs: EPSG:26911
        damage: [damage.gpkg]
        forest: { path: '{{SharedFolder.File("data/malheur/boundary.gpkg")}}', cell_m: 200 }
        agents: { absent: { dca: [1] } }
        """);

    private static List<HotSpotSummary> Summaries(TestProject project) =>
        project.Out.Rows<HotSpotSummary>("WHERE agent = 'all' ORDER BY year");

    private static void Write(TestProject project, params (int Year, List<Geometry> Shapes)[] surveys)
    {
        File.Delete(project["damage.gpkg"]);
        using var writer = new VectorWriter(project["damage.gpkg"]);
        writer.WriteLayer(
            "damage", Utm, null, [new("SURVEY_YEAR", typeof(int)), new("DCA_CODE", typeof(int))],
            surveys.SelectMany(survey => survey.Shapes.Select(shape => (shape, new object[] { survey.Year, 11006 }))));
        writer.Complete();
    }

    private static Geometry Moved(Geometry shape, Coordinate to) =>
        AffineTransformation.TranslationInstance(to.X - shape.Centroid.X, to.Y - shape.Centroid.Y).Transform(shape);

    private static List<Geometry> Cut(List<Geometry> shapes, int side) =>
    [
        .. from shape in shapes
           let grid = Grid.Covering(shape.EnvelopeInternal, side)
           from cell in grid.All.Blocks(1)
           from piece in Dissolve.Parts(shape.Intersection(Wkb.Factory.ToGeometry(grid.Part(cell).Extent)))
           select piece,
    ];

    private static List<Geometry> ReadSurvey()
    {
        using var folder = new TempFolder();
        ZipFile.ExtractToDirectory(SharedFolder.File($"data/malheur/ads_{Year}.zip"), folder["survey"]);
        return Read(Directory.GetFiles(folder["survey"], "*.shp", SearchOption.AllDirectories).Single());
    }

    private static List<Geometry> Read(string path)
    {
        using var file = VectorDataset.Open(path);
        var toUtm = Reprojection.Between(file.Layers[0].Crs, Utm);
        var shapes = file.Layers[0].Read().Select(feature => Wkb.ReadLeniently(feature.Wkb)).ToList();
        shapes.ForEach(shape => toUtm.Apply(shape));
        return shapes.ConvertAll(shape => GeometryRepair.ValidPolygons(shape, out _));
    }
}
