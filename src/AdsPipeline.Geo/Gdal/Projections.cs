using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace AdsPipeline.Geo.Gdal;

/// <summary>Chooses and checks the projection in which areas are measured.</summary>
internal static class Projections
{
    private const double Wgs84Radius = 6_378_137, Wgs84EccentricitySquared = 0.00669437999014;

    private const double StrayDegrees = 35;

    /// <summary>
    /// Lambert's azimuthal equal-area projection, centred on whole degrees near the middle of all but stray
    /// points.
    /// </summary>
    public static Crs EqualAreaAround(IReadOnlyList<(double Longitude, double Latitude)> points)
    {
        points = WithoutStrays(points);

        // Longitudes are averaged as directions, because Alaska crosses the 180th meridian.
        var longitude = Math.Round(
            180 * double.Atan2Pi(points.Sum(p => double.SinPi(p.Longitude / 180)), points.Sum(p => double.CosPi(p.Longitude / 180))));
        var latitude = Math.Round(points.Average(point => point.Latitude));
        var wkt = Crs.Parse($"+proj=laea +lat_0={latitude} +lon_0={longitude} +datum=WGS84 +units=m").Wkt;
        return new Crs(
            wkt.Replace("PROJCRS[\"unknown\"", $"PROJCRS[\"Lambert equal-area at {latitude}, {longitude}\"", StringComparison.Ordinal));
    }

    /// <summary>About a kilometre, or less.</summary>
    public static double Kilometre(bool inDegrees) => inDegrees ? 0.01 : 1000;

    /// <summary>Adds vertices to edges longer than about 2 km, so that they keep their course when reprojected.</summary>
    /// <param name="onlyBeyondKm">A shape with no edge longer than this is left as it is.</param>
    public static Geometry WithShortEdges(Geometry shape, bool inDegrees, double onlyBeyondKm = 2)
    {
        var kilometre = Kilometre(inDegrees);
        var box = shape.EnvelopeInternal;
        if (box.Diameter <= onlyBeyondKm * kilometre || !double.IsFinite(shape.Length))
        {
            return shape;
        }

        // An edge across the 180th meridian looks as if it went round the world the other way.
        var longest = LinearComponentExtracter.GetLines(shape)
            .Select(line => line.Coordinates)
            .SelectMany(line => line.Zip(line.Skip(1), (from, to) => from.Distance(to)))
            .DefaultIfEmpty().Max();
        if (longest <= onlyBeyondKm * kilometre || (inDegrees && longest > 180))
        {
            return shape;
        }

        var step = Math.Max(2 * kilometre, shape.Length / 100_000);
        return new Densifier(shape) { DistanceTolerance = step, Validate = false }.GetResultGeometry();
    }

    /// <summary>Area on the map over area on the ground, wherever in the box that is furthest from 1.</summary>
    public static double WorstAreaScale(Crs crs, Envelope box)
    {
        double[] steps = [0, 0.25, 0.5, 0.75, 1];
        return steps.SelectMany(
            i => steps.Select(j => AreaScale(crs, double.Lerp(box.MinX, box.MaxX, i), double.Lerp(box.MinY, box.MaxY, j))))
            .Where(double.IsFinite).DefaultIfEmpty(1).MaxBy(scale => Math.Abs(scale - 1));
    }

    /// <summary>Leaves out points that are far from the median, as one is whose longitude lacks its minus.</summary>
    private static IReadOnlyList<(double Longitude, double Latitude)> WithoutStrays(
        IReadOnlyList<(double Longitude, double Latitude)> points)
    {
        double Median(Func<(double Longitude, double Latitude), double> value) =>
            points.Select(value).Order().ElementAt(points.Count / 2);

        var longitude = 180 * double.Atan2Pi(
            Median(p => double.SinPi(p.Longitude / 180)), Median(p => double.CosPi(p.Longitude / 180)));
        var latitude = Median(point => point.Latitude);
        var near = points
            .Where(point => Math.Abs(Math.IEEERemainder(point.Longitude - longitude, 360)) <= StrayDegrees)
            .Where(point => Math.Abs(point.Latitude - latitude) <= StrayDegrees)
            .ToList();
        return near.Count > 0 ? near : points;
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
