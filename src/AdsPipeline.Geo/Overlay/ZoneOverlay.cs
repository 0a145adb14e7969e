using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

/// <param name="Total">Wherever the patches lie, in a zone or not.</param>
internal sealed record ZoneAreas(Measures Total, Measures[] ByZone)
{
    public static ZoneAreas operator +(ZoneAreas a, ZoneAreas b) =>
        new(a.Total + b.Total, [.. a.ByZone.Zip(b.ByZone, (first, second) => first + second)]);
}

/// <summary>A set of shapes laid over zones, to be measured in any selection. Thread-safe.</summary>
internal sealed class ZoneOverlay(IZones zones, ShapeSet shapes)
{
    private readonly ShapeSet placed = zones.InOwnAxes(shapes);

    public static (double Total, double[] ByZone) Footprint(IZones zones, IReadOnlyList<Geometry> polygons)
    {
        var shapes = ShapeSet.Of(polygons);
        var areas = new ZoneOverlay(zones, shapes).Measure(shapes.AsPatches());
        return (areas.Total.Footprint, Array.ConvertAll(areas.ByZone, zone => zone.Footprint));
    }

    public static List<(int Zone, double Area)> Split(IZones zones, Geometry polygon) =>
        [.. new ZoneOverlay(zones, ShapeSet.Of([polygon])).SplitEachShape()[0]];

    /// <summary>Adds up outlines that are in the zones' own axes.</summary>
    public static ZoneAreas Sum(IZones zones, IEnumerable<Outline> outlines)
    {
        Measures total = default;
        var byZone = new Measures[zones.Outlines.Count];
        var parts = new List<(int Zone, Measures Areas)>();
        foreach (var outline in outlines)
        {
            total += outline.Total();
            zones.Split(outline, parts);
            foreach (var (zone, areas) in parts)
            {
                byZone[zone] += areas;
            }
        }

        return new(total, byZone);
    }

    public ZoneAreas Measure(IEnumerable<Patch> patches) => Sum(zones, new PatchOverlay(placed).Outlines(patches));

    /// <summary>For each shape by itself, the zones that it reaches and its area in each.</summary>
    /// <param name="isWanted">False for a shape that may be given no zones.</param>
    public (int Zone, double Area)[][] SplitEachShape(Func<int, bool>? isWanted = null)
    {
        var outline = new Outline();
        var parts = new List<(int Zone, Measures Areas)>();
        var split = new (int Zone, double Area)[placed.Count][];
        for (var shape = 0; shape < placed.Count; shape++)
        {
            split[shape] = [];
            if (placed.HasArea(shape) && isWanted?.Invoke(shape) != false)
            {
                outline.Trace(placed, shape);
                zones.Split(outline, parts);
                split[shape] = [.. parts.Select(part => (part.Zone, part.Areas.Footprint))];
            }
        }

        return split;
    }
}
