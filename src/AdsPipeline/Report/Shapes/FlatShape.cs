using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Report.Shapes;

/// <summary>A shape as plain arrays. Each polygon's shell comes before its holes.</summary>
internal sealed record FlatShape(VertexRun[] Runs)
{
    public int Vertices => Runs.Sum(run => run.Count);

    public static FlatShape Of(Geometry shape) => new([.. RunsOf(shape)]);

    public static FlatShape Read(byte[] wkb) => Wkb.OrdinatesOfOneRing(wkb) is { IsEmpty: false } ring
        ? new([new(RunRole.Shell, ring.ToArray())])
        : Of(Wkb.Read(wkb));

    public BoundingBox Box()
    {
        var box = BoundingBox.Empty;
        foreach (var run in Runs)
        {
            var xy = run.Xy;
            for (var at = 0; at < xy.Length; at += 2)
            {
                box = box.Union(BoundingBox.Of(xy[at], xy[at + 1]));
            }
        }

        return box;
    }

    private static IEnumerable<VertexRun> RunsOf(Geometry shape) => shape switch
    {
        { IsEmpty: true } => [],
        Polygon polygon => polygon.Holes.Where(hole => !hole.IsEmpty).Select(hole => RunOf(hole, RunRole.Hole))
            .Prepend(RunOf(polygon.Shell, RunRole.Shell)),
        GeometryCollection collection => collection.Geometries.SelectMany(RunsOf),
        _ => [RunOf(shape, shape is Point ? RunRole.Point : RunRole.Line)],
    };

    private static VertexRun RunOf(Geometry line, RunRole role)
    {
        var points = line.Coordinates;
        var xy = new double[2 * points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            xy[2 * i] = points[i].X;
            xy[(2 * i) + 1] = points[i].Y;
        }

        return new(role, xy);
    }
}
