using AdsPipeline.Bench.Synthetic;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics;
using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;

namespace AdsPipeline.Bench.Sample;

/// <summary>The sample's invented mountains: forest between the valley floors and the tree line, with pine on the lower slopes.</summary>
internal static class SampleLandscape
{
    public static Crs Crs { get; } = Crs.Parse("EPSG:26913");

    public static Envelope Extent { get; } = new(390_000, 462_000, 4_368_000, 4_432_000);

    public static double Elevation(Coordinate place) => 1500 + (2500 * Noise.Field(11, place.X, place.Y, 24_000, 5));

    public static bool IsForest(Coordinate place) =>
        Extent.Contains(place) && Elevation(place) + (500 * (Noise.Field(2, place.X, place.Y, 1500, 2) - 0.5)) is > 2600 and < 3350;

    public static double PinePercent(Coordinate place) =>
        Math.Clamp(((3150 - Elevation(place)) / 5) + (90 * (Noise.Field(3, place.X, place.Y, 9000, 2) - 0.5)), 0, 100);

    public static double Age(Coordinate place) => Math.Clamp((420 * Noise.Field(4, place.X, place.Y, 11_000, 2)) - 90, 20, 250);

    public static void Write(string folder)
    {
        Raster(Path.Combine(folder, "land_cover.tif"), 60, "synthetic land cover: 42 forest, 52 shrub",
            place => (byte)(IsForest(place) ? 42 : 52));
        Raster(Path.Combine(folder, "elevation.tif"), 250, "synthetic elevation in metres", place => (short)Elevation(place));
        VectorField[] fields =
        [
            new("SPECIES_CD_1", typeof(string)), new("SPECIES_PCT_1", typeof(int)),
            new("SPECIES_CD_2", typeof(string)), new("SPECIES_PCT_2", typeof(int)),
            new("PROJ_AGE_1", typeof(int)), new("QUAD_DIAM_125", typeof(double)),
            new("BASAL_AREA", typeof(double)), new("VRI_LIVE_STEMS_PER_HA", typeof(int)),
        ];
        SurveyFiles.Plain(Path.Combine(folder, "stands.gpkg"), writer =>
            writer.WriteLayer("synthetic_stands", Crs, OgcGeometryType.Polygon, fields, Stands(), "SPATIAL_INDEX=NO"));
    }

    private static void Raster<T>(string path, double cellSize, string description, Func<Coordinate, T> value)
        where T : unmanaged, System.Numerics.INumber<T>
    {
        var grid = Grid.Covering(Extent, cellSize);
        GeoTiff.Write<T>(path, grid, Crs, new(description),
            [.. grid.All.Blocks(1).Select(cell => value(new(grid.CentreX(cell.Column), grid.CentreY(cell.Row))))]);
    }

    private static IEnumerable<(Geometry?, object?[])> Stands()
    {
        var random = new RandomSource(1, "stands");
        var voronoi = new VoronoiDiagramBuilder { ClipEnvelope = Extent };
        voronoi.SetSites([.. Enumerable.Range(0, 1500).Select(_ => Sketch.Within(random, Extent, _ => true))]);
        foreach (var cell in voronoi.GetDiagram(Wkb.Factory).Geometries.Where(cell => IsForest((Coordinate)cell.UserData)))
        {
            var site = (Coordinate)cell.UserData;
            int pine = (int)Math.Round(PinePercent(site) / 5) * 5, age = (int)Age(site);
            double diameter = Math.Round(13 + (age / 12.0) + (3 * random.NextDouble()), 1),
            basalArea = Math.Round(20 + (age / 10.0) + (10 * random.NextDouble()), 1);
            object?[] species = pine >= 50 ? ["PLI", pine, "SX", 100 - pine] : ["SX", 100 - pine, "PLI", pine];
            var stems = (int)(basalArea / (Math.PI * Math.Pow(diameter / 200, 2)));
            yield return (cell.Intersection(Wkb.Factory.ToGeometry(Extent)), [.. species, age, diameter, basalArea, stems]);
        }
    }
}
