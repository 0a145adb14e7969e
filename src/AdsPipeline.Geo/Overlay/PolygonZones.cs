using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

/// <summary>Zones of any shape, each a valid polygon or multipolygon. They may overlap.</summary>
internal sealed class PolygonZones : IZones
{
    private readonly ShapeSet shapes;
    private readonly int[] zoneOfPart;
    private readonly ZonePart?[] parts;
    private readonly BoxIndex index;

    public PolygonZones(IReadOnlyList<Geometry> outlines)
    {
        Outlines = outlines;
        var polygons = outlines
            .SelectMany((outline, zone) => Dissolve.Parts(outline).Select(part => (Zone: zone, Shape: part)))
            .ToList();
        shapes = ShapeSet.Of(polygons.ConvertAll(polygon => polygon.Shape));
        zoneOfPart = [.. polygons.Select(polygon => polygon.Zone)];
        parts = new ZonePart?[polygons.Count];
        index = new BoxIndex(shapes.Boxes);
    }

    public IReadOnlyList<Geometry> Outlines { get; }

    public (double Total, double[] ByZone) Footprint(IReadOnlyList<Geometry> polygons) =>
        ZoneOverlay.Footprint(this, polygons);

    public List<(int Zone, double Area)> Split(Geometry polygon) => ZoneOverlay.Split(this, polygon);

    public ShapeSet InOwnAxes(ShapeSet shapes) => shapes;

    public void Split(Outline outline, List<(int Zone, Measures Areas)> byZone)
    {
        byZone.Clear();
        var touching = new List<int>();
        var near = new List<int>();
        index.Find(outline.Box, touching);
        foreach (var part in touching)
        {
            var zone = zoneOfPart[part];
            var areas = Part(part).Measure(outline, near);
            if (byZone.Count > 0 && byZone[^1].Zone == zone)
            {
                byZone[^1] = (zone, byZone[^1].Areas + areas);
            }
            else if (areas.Footprint > 0)
            {
                byZone.Add((zone, areas));
            }
        }
    }

    /// <summary>False only if no zone reaches the box.</summary>
    public bool MayReach(BoundingBox box) => index.TouchesAny(box);

    /// <summary>Every zone that holds a point. Of two that share a boundary through it, only one does.</summary>
    public IEnumerable<int> Holding(double x, double y)
    {
        var near = new List<int>();
        return PartsAround(x, y).Where(part => part.Contains(x, y, near)).Select(part => part.Zone);
    }

    public int Locate(Coordinate point)
    {
        var near = new List<int>();
        return PartsAround(point.X, point.Y)
            .Where(part => part.Contains(point.X, point.Y, near) || part.HasOnBoundary(point.X, point.Y, near))
            .Select(part => part.Zone)
            .LastOrDefault(-1);
    }

    private IEnumerable<ZonePart> PartsAround(double x, double y)
    {
        var touching = new List<int>();
        index.Find(BoundingBox.Of(x, y), touching);
        return touching.Select(Part);
    }

    /// <summary>Most plots meet no damage, so a part is indexed only when it does. Two threads may both do so, to the same effect.</summary>
    private ZonePart Part(int part) => parts[part] ??= new ZonePart(zoneOfPart[part], shapes, part);
}
