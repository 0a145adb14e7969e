using AdsPipeline.Bench.Synthetic;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Statistics;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Bench.Workloads;

/// <summary>A seeded, synthetic project: clustered polygons of the seven default agents, land cover and a pipeline.yaml.</summary>
/// <param name="OneFile">All years in one geodatabase, their rows interleaved, rather than a zipped shapefile a year.</param>
/// <param name="Awkward">Adds to the last year a 100,000-vertex polygon, 4,900 abutting cells and 10,000 polygons on one spot.</param>
internal sealed record Workload(Territory Territory, int Years, int PolygonsPerYear, bool OneFile, bool Awkward, long Seed)
{
    private const int FirstYear = 1994, PolygonsPerCluster = 50;

    // The first agents are the commonest, as in real surveys.
    private static readonly int[] AgentCodes =
        [11006, 11006, 11006, 11006, 11009, 11009, 11009, 80002, 80002, 12040, 12040, 11007, 24032, 11029];

    private static readonly VectorField[] Fields =
        [new("DAMAGE_ARE", typeof(string)), new("SURVEY_YEA", typeof(int)), new("DCA_CODE", typeof(int)),
            new("LEGACY_FOR", typeof(int)), new("LEGACY_TPA", typeof(double))];

    public void Write(string folder)
    {
        Directory.CreateDirectory(folder);
        Territory.WriteLandCover(Path.Combine(folder, "land_cover.tif"));
        var years = Enumerable.Range(FirstYear, Years);
        if (OneFile)
        {
            SurveyFiles.Zipped(
                Path.Combine(folder, "damage_all.zip"), "synthetic.gdb", writer => Write(writer, Interleave([.. years.Select(Features)])));
        }
        else
        {
            Parallel.ForEach(years, year => SurveyFiles.Zipped(
                Path.Combine(folder, $"damage_{year}.zip"), $"damage_{year}.shp", writer => Write(writer, Features(year))));
        }

        File.WriteAllText(Path.Combine(folder, "pipeline.yaml"), $$"""
            # Synthetic: {{Years}} years of {{PolygonsPerYear}} polygons, seed {{Seed}}.
            crs: {{Territory.CrsCode}}
            damage:
              - path: damage_*.zip
            forest: { path: land_cover.tif, classes: [41, 42, 43] }
            transects:
              southwest: [{{Territory.Frame.MinX}}, {{Territory.Frame.MinY}}]
              width_m: {{Territory.StripWidth}}
              length_m: {{Territory.Frame.Width}}
              count: {{Territory.Strips}}

            """);
    }

    private static void Write(VectorWriter writer, IEnumerable<(Geometry?, object?[])> features) =>
        writer.WriteLayer("DAMAGE_AREAS_FLAT_synthetic", Territory.Albers, OgcGeometryType.Polygon, Fields, features);

    private static IEnumerable<T> Interleave<T>(List<IEnumerable<T>> sequences)
    {
        var open = sequences.ConvertAll(sequence => sequence.GetEnumerator());
        while ((open = open.FindAll(sequence => sequence.MoveNext())).Count > 0)
        {
            foreach (var sequence in open)
            {
                yield return sequence.Current;
            }
        }
    }

    private IEnumerable<(Geometry?, object?[])> Features(int year)
    {
        var random = new RandomSource(Seed, "damage", $"{year}");
        var shapes = Clusters(year, random).Concat(Awkward && year == FirstYear + Years - 1 ? AwkwardShapes(random) : []);
        return shapes.Select((entry, i) => ((Geometry?)entry.Shape, new object?[]
        {
            $"{year}-{i}", year, entry.Dca, entry.Dca switch { 24032 => 6746, 11009 or 80002 => 3000, _ => 9000 },
            Math.Round(0.5 + (5 * random.NextDouble()), 1),
        }));
    }

    /// <summary>
    /// Clusters last about five years. Areas are log-normal with a median of 10 ha, and larger polygons have more vertices, 25 on average.
    /// </summary>
    private IEnumerable<(Geometry Shape, int Dca)> Clusters(int year, RandomSource random)
    {
        for (var cluster = 0; cluster < PolygonsPerYear / PolygonsPerCluster; cluster++)
        {
            var lasting = new RandomSource(Seed, "cluster", $"{cluster}", $"{(year + cluster) / 5}");
            var (centre, spread) = (InForest(lasting), 1500 + (3500 * lasting.NextDouble()));
            for (var i = 0; i < PolygonsPerCluster; i++)
            {
                var size = random.NextNormal();
                var shape = Sketch.Patch(
                    random, Sketch.Near(random, centre, spread), Math.Exp(2.3 + (1.3 * size)), 6 + (int)Math.Exp(2.82 + (0.55 * size)));
                yield return (shape,
                    AgentCodes[random.NextDouble() < 0.7 ? cluster % AgentCodes.Length : random.NextIndex(AgentCodes.Length)]);
            }
        }
    }

    private IEnumerable<(Geometry Shape, int Dca)> AwkwardShapes(RandomSource random)
    {
        var (corner, spot) = (InForest(random), InForest(random));
        Geometry GridCell(int column, int row) => Wkb.Factory.ToGeometry(
            new Envelope(corner.X + (240 * column), corner.X + (240 * (column + 1)), corner.Y + (240 * row), corner.Y + (240 * (row + 1))));
        IEnumerable<Geometry> shapes =
        [
            Sketch.Patch(random, InForest(random), 40_000, 100_000),
            .. Enumerable.Range(0, 4900).Select(i => GridCell(i % 70, i / 70)),
            .. Enumerable.Range(0, 10_000).Select(_ => Sketch.Patch(random, spot, 10, 25)),
        ];
        return shapes.Select(shape => (shape, AgentCodes[0]));
    }

    private Coordinate InForest(RandomSource random)
    {
        var toAlbers = Territory.ToAlbers;
        Coordinate Draw()
        {
            var place = Sketch.Within(random, Territory.Frame, _ => true);
            (place.X, place.Y) = toAlbers.Apply(place.X, place.Y);
            return place;
        }

        return Sketch.Until(Draw, place => Territory.Wooded(place.X, place.Y) > 0.01);
    }
}
