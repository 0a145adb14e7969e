using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Zones of any shape, measured by union and intersection. Also the plain version that tests hold <see cref="ParallelStrips"/> to.
/// </summary>
internal sealed class PolygonZones : IZones
{
    private readonly STRtree<(int Zone, IPreparedGeometry Shape)> index = new();

    public PolygonZones(IReadOnlyList<Geometry> outlines)
    {
        Outlines = outlines;
        foreach (var (zone, outline) in outlines.Index())
        {
            index.Insert(outline.EnvelopeInternal, (zone, PreparedGeometryFactory.Prepare(outline)));
        }

        index.Build();
    }

    public IReadOnlyList<Geometry> Outlines { get; }

    public (double Total, double[] ByZone) Footprint(IReadOnlyList<Geometry> polygons)
    {
        var (total, byZone) = (0.0, new double[Outlines.Count]);
        foreach (var part in Dissolve.Polygons(polygons))
        {
            total += part.Area;
            foreach (var (zone, area) in Split(part))
            {
                byZone[zone] += area;
            }
        }

        return (total, byZone);
    }

    public List<(int Zone, double Area)> Split(Geometry polygon)
    {
        // Prepared geometries build their indexes on first use, which is not thread-safe.
        lock (index)
        {
            return [.. index.Query(polygon.EnvelopeInternal)
                .Where(zone => zone.Shape.Intersects(polygon))
                .Select(zone => (zone.Zone, Area: zone.Shape.ContainsProperly(polygon)
                    ? polygon.Area
                    : OverlayNGRobust.Overlay(polygon, zone.Shape.Geometry, SpatialFunction.Intersection).Area))
                .Where(part => part.Area > 0)
                .OrderBy(part => part.Zone)];
        }
    }

    public int Locate(Coordinate point)
    {
        var spot = Wkb.Factory.CreatePoint(point);
        lock (index)
        {
            return index.Query(spot.EnvelopeInternal).Where(zone => zone.Shape.Intersects(spot))
                .Select(zone => zone.Zone).DefaultIfEmpty(-1).Max();
        }
    }
}
