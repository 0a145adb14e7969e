using AdsPipeline.Bench.Synthetic;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Statistics;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Bench.Sample;

/// <summary>
/// Six invented surveys: legacy shapefiles first, then IDS geodatabases with points and surveyed areas, and field checks of the last.
/// </summary>
internal static class SampleSurveys
{
    private const int FirstYear = 2020, FirstIdsYear = 2023, LastYear = 2025, PineBeetle = 11006;

    private static readonly Pest[] Pests =
    [
        new(PineBeetle, 108, 9000, [70, 100, 150, 210, 250, 290],
            place => SampleLandscape.PinePercent(place) > 45 && SampleLandscape.Age(place) > 70),
        new(11009, 93, 3000, [140, 150, 120, 100, 80, 70], place => SampleLandscape.Elevation(place) > 2900),
        new(12040, 202, 9000, [40, 60, 45, 70, 55, 60], place => SampleLandscape.Elevation(place) < 2850),
    ];

    public static void Write(string folder)
    {
        for (var year = FirstYear; year <= LastYear; year++)
        {
            var random = new RandomSource(1, "survey", $"{year}");
            var patches = Pests.SelectMany(
                pest => Places(pest, year, pest.Counts[year - FirstYear], random).Select(place => Patch(pest, place, random))).ToList();
            var zip = Path.Combine(folder, $"survey_{year}.zip");
            if (year < FirstIdsYear)
            {
                SurveyFiles.Zipped(zip, $"synthetic_damage_{year}.shp", writer => Legacy(writer, patches, year));
                continue;
            }

            var spots = Places(Pests[0], year, 360, random)
                .Select(place => (place, Trees: (int)Math.Ceiling(Math.Exp(1.7 + (0.9 * random.NextNormal()))))).ToList();
            SurveyFiles.Zipped(zip, $"synthetic_{year}.gdb", writer => Ids(writer, patches, spots, year));
            if (year == LastYear)
            {
                double Found(int trees) => random.NextDouble() < 0.2 ? 0 : Math.Round(trees * Math.Exp(0.1 + (0.55 * random.NextNormal())));
                var pairs = spots.Select(spot => $"{year},{spot.place.X:0},{spot.place.Y:0},{spot.Trees},{Found(spot.Trees)}");
                File.WriteAllLines(Path.Combine(folder, "field_pairs.csv"), ["year,x,y,aerial_trees,field_trees", .. pairs]);
            }
        }
    }

    /// <summary>Half are scattered over the host, and half gather in outbreaks that come and go.</summary>
    private static List<Coordinate> Places(Pest pest, int year, int count, RandomSource random)
    {
        bool IsHost(Coordinate place) => SampleLandscape.IsForest(place) && pest.Suits(place);
        var lasting = new RandomSource(1, "outbreaks", $"{pest.Dca}");
        var outbreaks = Enumerable.Range(0, 8).Select(_ => Sketch.Within(lasting, SampleLandscape.Extent, IsHost))
            .ToList().GetRange((year - FirstYear) / 2, 5);
        return [.. Enumerable.Range(0, count).Select(i => i % 2 == 0
            ? Sketch.Within(random, SampleLandscape.Extent, IsHost)
            : Sketch.Until(() => Sketch.Near(random, outbreaks[i / 2 % outbreaks.Count], 2000), IsHost))];
    }

    private static (Pest Pest, Geometry? Shape, double TreesPerAcre) Patch(Pest pest, Coordinate place, RandomSource random) =>
        (pest, Sketch.Patch(random, place, Math.Exp(2.6 + (0.8 * random.NextNormal())), 8 + random.NextIndex(6)),
            Math.Round(0.3 + (2 * random.NextDouble()), 1));

    private static void Legacy(VectorWriter writer, List<(Pest Pest, Geometry? Shape, double TreesPerAcre)> patches, int year)
    {
        if (year == FirstYear)
        {
            // A bow tie and a lost geometry, as real files have.
            var (x, y) = patches[0].Shape!.Coordinate;
            patches[0] = patches[0] with
            {
                Shape = Wkb.Factory.CreatePolygon(
                [new(x, y), new(x + 300, y + 300), new(x + 300, y), new(x, y + 300), new(x, y)])
            };
            patches.Add(patches[1] with { Shape = null });
        }

        VectorField[] fields =
            [Code("DCA1"), Code("HOST1"), Code("DMG_TYPE1"), Code("FOR_TYPE1"), new("TPA1", typeof(double)), Code("DCA2")];
        writer.WriteLayer("damage", SampleLandscape.Crs, OgcGeometryType.Polygon, fields, patches.Select(patch =>
            (patch.Shape, new object?[] { patch.Pest.Dca, patch.Pest.Host, patch.Pest.DamageType,
                patch.Pest.ForestType, patch.TreesPerAcre, 99999 })));
    }

    private static void Ids(VectorWriter writer, List<(Pest Pest, Geometry? Shape, double TreesPerAcre)> patches,
        List<(Coordinate Place, int Trees)> spots, int year)
    {
        VectorField[] common = [Code("SURVEY_YEAR"), Code("DCA_CODE"), Code("HOST_CODE"), Code("DAMAGE_TYPE_CODE")];
        writer.WriteLayer(
            "DAMAGE_AREAS_FLAT_synthetic", SampleLandscape.Crs, OgcGeometryType.Polygon,
            [.. common, new("DAMAGE_AREA_ID", typeof(string)), Code("LEGACY_FOREST_TYPE_CODE"), new("LEGACY_TPA", typeof(double))],
            patches.Select((patch, i) =>
                (patch.Shape, new object?[] { year, patch.Pest.Dca, patch.Pest.Host,
                    patch.Pest.DamageType, $"{year}-A{i}", patch.Pest.ForestType, patch.TreesPerAcre })));
        writer.WriteLayer(
            "DAMAGE_POINTS_FLAT_synthetic", SampleLandscape.Crs, OgcGeometryType.Point,
            [.. common, new("DAMAGE_POINT_ID", typeof(string)), Code("TREE_COUNT"), new("ACRES", typeof(double))],
            spots.Select((spot, i) => ((Geometry?)new Point(spot.Place),
                new object?[] { year, PineBeetle, Pests[0].Host, 2, $"{year}-P{i}", spot.Trees, 0.25 })));
        writer.WriteLayer(
            "SURVEYED_AREAS_FLAT_synthetic", SampleLandscape.Crs, OgcGeometryType.Polygon,
            [common[0]], [(Wkb.Factory.ToGeometry(SampleLandscape.Extent), [year])]);
    }

    private static VectorField Code(string name) => new(name, typeof(int));

    private sealed record Pest(int Dca, int Host, int ForestType, int[] Counts, Func<Coordinate, bool> Suits)
    {
        public int DamageType => Dca == 12040 ? 1 : 2;
    }
}
