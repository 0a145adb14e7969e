using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Tests.Geo.Overlay;

/// <summary>The measures of patches by the library's unions and intersections, for the sweep to be held to.</summary>
internal sealed class PlainOverlay
{
    private readonly Geometry footprint;
    private readonly Geometry fresh;
    private readonly List<(double Share, Geometry AtLeast)> rated;

    /// <param name="shares">NaN for an unrated shape.</param>
    public PlainOverlay(IReadOnlyList<Geometry> shapes, IReadOnlyList<double> shares = null, IReadOnlyList<Geometry> earlier = null)
    {
        footprint = Union(shapes);
        fresh = Polygons(OverlayNGRobust.Overlay(footprint, Union(earlier ?? []), SpatialFunction.Difference));
        rated =
        [
            .. (shares ?? []).Where(double.IsFinite).Distinct().Order()
                .Select(share => (share, Union([.. shapes.Where((_, shape) => shares[shape] >= share)]))),
        ];
    }

    public Measures Total => Measure(shape => shape.Area);

    public static void AssertEqual(Measures expected, Measures actual, double tolerance = 0.01)
    {
        Assert.Equal(expected.Footprint, actual.Footprint, tolerance);
        Assert.Equal(expected.Affected, actual.Affected, tolerance);
        Assert.Equal(expected.Unrated, actual.Unrated, tolerance);
        Assert.Equal(expected.New, actual.New, tolerance);
    }

    public Measures Within(Geometry zone) =>
        Measure(shape => OverlayNGRobust.Overlay(shape, zone, SpatialFunction.Intersection).Area);

    private static Geometry Union(IReadOnlyList<Geometry> shapes) =>
        shapes.Count == 0 ? Wkb.Factory.CreatePolygon() : Polygons(OverlayNGRobust.Union(shapes));

    private static MultiPolygon Polygons(Geometry shape) => Wkb.Factory.CreateMultiPolygon([.. Dissolve.Parts(shape)]);

    private Measures Measure(Func<Geometry, double> areaOf)
    {
        var affected = rated.Select((level, i) => (level.Share - (i == 0 ? 0 : rated[i - 1].Share)) * areaOf(level.AtLeast));
        var ratedArea = rated.Count == 0 ? 0 : areaOf(rated[0].AtLeast);
        return new(areaOf(footprint), affected.Sum(), areaOf(footprint) - ratedArea, areaOf(fresh));
    }
}
