using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Numbered areas, such as transects, in which valid polygons are measured. Areas are in square
/// metres. To measure many selections of the same shapes, use a <see cref="ZoneOverlay"/>. Thread-safe.
/// </summary>
internal interface IZones
{
    IReadOnlyList<Geometry> Outlines { get; }

    /// <summary>The area of the polygons' union, in all and in each zone.</summary>
    (double Total, double[] ByZone) Footprint(IReadOnlyList<Geometry> polygons);

    /// <summary>The zones that one polygon reaches, with its area in each.</summary>
    List<(int Zone, double Area)> Split(Geometry polygon);

    /// <summary>The zone that holds a point, or -1.</summary>
    int Locate(Coordinate point);

    /// <summary>Shapes in the coordinates in which these zones take outlines.</summary>
    ShapeSet InOwnAxes(ShapeSet shapes);

    /// <summary>Fills a list with the zones that an outline reaches, ascending, and its measures in each.</summary>
    void Split(Outline outline, List<(int Zone, Measures Areas)> byZone);
}
