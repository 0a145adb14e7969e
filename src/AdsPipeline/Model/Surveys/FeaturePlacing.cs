using System.Runtime.InteropServices;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surveys;

/// <summary>Makes the geometry of a layer's features valid and puts it in the project's system. Thread-safe.</summary>
internal sealed class FeaturePlacing(SurveyLayer layer, Crs source, Crs target)
{
    public const string NoPlace = "coordinates that are not valid in the layer's coordinate system";

    // Between common projections an edge of 5 km bows by about half a metre, which is far below a sketch
    // map's precision.
    private const double LongDamageEdgeKm = 5;

    // Earth is 40,000 km round, and the largest false easting in use is about 65,000 km.
    private const double LargestCoordinate = 1e8;

    private static readonly Envelope AnyMap =
        new(-LargestCoordinate, LargestCoordinate, -LargestCoordinate, LargestCoordinate);

    private readonly TiledReprojection reprojection = new(source, target);
    private readonly bool isMoved = !source.IsSame(target);
    private readonly bool isInDegrees = source.IsGeographic;

    /// <summary>
    /// A damage polygon that is one ring with nothing to mend, as <see cref="Place"/> would give it but sooner.
    /// Null for any other.
    /// </summary>
    public (byte[] Wkb, double SquareMetres)? PlacePlainRing(byte[]? wkb)
    {
        var read = Wkb.OrdinatesOfOneRing(wkb);
        if (read.Length is 0 or > 2 * PlainRing.MaxVertices
            || (isMoved && PlainRing.LongestEdge(read) > LongDamageEdgeKm * Projections.Kilometre(isInDegrees)))
        {
            return null;
        }

        var placed = wkb.AsSpan().ToArray();
        var ring = MemoryMarshal.Cast<byte, double>(placed.AsSpan(^(read.Length * sizeof(double))));
        return reprojection.Apply(ring) && IsOnAnyMap(ring) && PlainRing.IsPlainlyValid(ring)
            && PlainRing.Area(ring) is > 0 and var area
            ? (placed, area)
            : null;
    }

    /// <summary>Valid polygons or a multipoint, with what was mended; or no shape, with the reason.</summary>
    public (Geometry? Shape, string? Problem) Place(VectorFeature feature)
    {
        var (shape, problem) = FeatureShape.Parse(feature.Wkb);
        if (shape is MultiLineString { NumGeometries: 1 } single)
        {
            shape = single[0];
        }

        if (shape is LineString { IsClosed: true, NumPoints: >= 4 } outline)
        {
            shape = Wkb.Factory.CreatePolygon(outline.Coordinates);
            problem = "a closed line, taken as the polygon that it bounds";
        }

        if (shape is null or { IsEmpty: true })
        {
            var unreadable = feature.Fault is { } fault ? $"a geometry that cannot be read: {fault}" : problem;
            return (null, unreadable ?? "no geometry, or an empty one");
        }

        if (shape.Dimension == Dimension.Curve)
        {
            return (null, "a line, which has no area");
        }

        if (isMoved)
        {
            shape = layer.Role == LayerRole.Damage
                ? Projections.WithShortEdges(shape, isInDegrees, LongDamageEdgeKm)
                : Projections.WithShortEdges(shape, isInDegrees);
        }

        if (!reprojection.Apply(shape) || !AnyMap.Contains(shape.EnvelopeInternal))
        {
            return (null, NoPlace);
        }

        if (shape.Dimension == Dimension.Point)
        {
            return (Wkb.Factory.CreateMultiPointFromCoords(shape.Coordinates), problem);
        }

        var valid = GeometryRepair.ValidPolygons(shape, out var invalidity, layer.HasLooseRings);
        problem ??= invalidity is null ? null : $"invalid geometry: {invalidity}";
        return valid.Area > 0 ? (valid, problem) : (null, "a polygon with no area");
    }

    private static bool IsOnAnyMap(ReadOnlySpan<double> ordinates)
    {
        foreach (var ordinate in ordinates)
        {
            if (Math.Abs(ordinate) > LargestCoordinate)
            {
                return false;
            }
        }

        return true;
    }
}
