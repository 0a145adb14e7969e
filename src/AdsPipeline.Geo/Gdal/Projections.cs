using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Gdal;

/// <summary>Chooses and checks the projection in which areas are measured.</summary>
internal static class Projections
{
    private const double Wgs84Radius = 6_378_137, Wgs84EccentricitySquared = 0.00669437999014;

    /// <summary>Lambert's azimuthal equal-area projection, centred on whole degrees near the points' middle.</summary>
    public static Crs EqualAreaAround(IReadOnlyList<(double Longitude, double Latitude)> points)
    {
        // Longitudes are averaged as directions, because Alaska crosses the 180th meridian.
        var longitude = Math.Round(
            180 * double.Atan2Pi(points.Sum(p => double.SinPi(p.Longitude / 180)), points.Sum(p => double.CosPi(p.Longitude / 180))));
        var latitude = Math.Round(points.Average(point => point.Latitude));
        var wkt = Crs.Parse($"+proj=laea +lat_0={latitude} +lon_0={longitude} +datum=WGS84 +units=m").Wkt;
        return new Crs(
            wkt.Replace("PROJCRS[\"unknown\"", $"PROJCRS[\"Lambert equal-area at {latitude}, {longitude}\"", StringComparison.Ordinal));
    }

    /// <summary>Adds vertices to edges longer than about 2 km, so that they keep their course when reprojected.</summary>
    public static Geometry WithShortEdges(Geometry shape, bool inDegrees)
    {
        var longest = inDegrees ? 0.02 : 2000;
        return Math.Max(shape.EnvelopeInternal.Width, shape.EnvelopeInternal.Height) <= longest || !double.IsFinite(shape.Length)
            ? shape
            : new Densifier(shape) { DistanceTolerance = Math.Max(longest, shape.Length / 100_000), Validate = false }.GetResultGeometry();
    }

    /// <summary>Area on the map over area on the ground, wherever in the box that is furthest from 1.</summary>
    public static double WorstAreaScale(Crs crs, Envelope box)
    {
        double[] steps = [0, 0.25, 0.5, 0.75, 1];
        return steps.SelectMany(
            i => steps.Select(j => AreaScale(crs, double.Lerp(box.MinX, box.MaxX, i), double.Lerp(box.MinY, box.MaxY, j))))
            .Where(double.IsFinite).DefaultIfEmpty(1).MaxBy(scale => Math.Abs(scale - 1));
    }

    private static double AreaScale(Crs crs, double x, double y)
    {
        const double Step = 100;
        double[] lon = [x, x + Step, x], lat = [y, y, y + Step];
        Reprojection.Between(crs, Crs.Wgs84).Apply(lon, lat);
        double East(int corner) => Math.IEEERemainder(lon[corner] - lon[0], 360);
        var squareDegrees = Math.Abs((East(1) * (lat[2] - lat[0])) - (East(2) * (lat[1] - lat[0])));
        var (sin, cos) = double.SinCosPi(lat[0] / 180);
        var metresPerDegree = Wgs84Radius * Math.PI / 180;
        var ground = squareDegrees * metresPerDegree * metresPerDegree * cos * (1 - Wgs84EccentricitySquared)
            / Math.Pow(1 - (Wgs84EccentricitySquared * sin * sin), 2);
        return Step * Step / ground;
    }
}
