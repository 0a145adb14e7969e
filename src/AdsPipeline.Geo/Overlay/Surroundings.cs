using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

internal static class Surroundings
{
    private const int FewestSidesInAQuarter = 16, MostSidesInAQuarter = 512;
    private const double LargestGapMetres = 0.5;

    /// <summary>
    /// The ground within a distance of a shape. Arcs keep within about half a metre of the true
    /// circle, and the disc around a point has exactly the circle's area.
    /// </summary>
    public static Geometry Within(Geometry shape, double metres)
    {
        // A chord that spans an angle a falls short of its arc by about r a² / 8.
        var needed = Math.Ceiling(Math.PI / 2 / Math.Sqrt(8 * LargestGapMetres / metres));
        var sidesInAQuarter = (int)Math.Clamp(needed, FewestSidesInAQuarter, MostSidesInAQuarter);
        return shape switch
        {
            Point point => Disc(point.Coordinate, metres, 4 * sidesInAQuarter),
            GeometryCollection parts and not (IPolygonal or ILineal) =>
                Dissolve.Union([.. parts.Geometries.Where(part => !part.IsEmpty).Select(part => Within(part, metres))]),
            _ => shape.Buffer(metres, 2 * sidesInAQuarter),
        };
    }

    private static Polygon Disc(Coordinate centre, double radius, int sides)
    {
        var reach = radius * Math.Sqrt(2 * Math.PI / (sides * double.SinPi(2.0 / sides)));
        var ring = new Coordinate[sides + 1];
        for (var corner = 0; corner <= sides; corner++)
        {
            var (sin, cos) = double.SinCosPi(2.0 * (corner % sides) / sides);
            ring[corner] = new Coordinate(centre.X + (reach * cos), centre.Y + (reach * sin));
        }

        return Wkb.Factory.CreatePolygon(ring);
    }
}
