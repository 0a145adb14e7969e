using System.Xml.Linq;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Plans;

/// <summary>
/// A plan for a GPS: a route for each line, and waypoints at its ends. Many units keep six characters of a name and
/// merge points whose names are then equal, so every name starts with the flying order and a letter of its own.
/// </summary>
internal sealed class GpxFile(IReadOnlyList<PlanLine> route)
{
    // Without E and S, which mark a line's end and start.
    private const string Letters = "ABCDFGHIJKLMNOPQRTUVWXYZ";

    private static readonly XNamespace Gpx = "http://www.topografix.com/GPX/1/1";

    private readonly string orderFormat = $"D{Math.Max(2, $"{route.Count}".Length)}";

    /// <summary>01-T5 is the first line flown, transect 5.</summary>
    public string LineName(PlanLine line) => $"{Order(line)}-T{line.TransectId}";

    /// <param name="inDegrees">A line as longitudes and latitudes.</param>
    public void Write(string path, Func<PlanLine, LineString> inDegrees)
    {
        List<XElement> waypoints = [];
        List<XElement> routes = [];
        foreach (var line in route)
        {
            var points = inDegrees(line).Coordinates;
            var text = $"Transect {line.TransectId}, {line.LengthKm:0.0} km, inclusion probability {line.InclusionProbability:0.0000}";
            var description = new XElement(Gpx + "desc", text);
            XElement Point(string kind, int index, XElement? more = null) => new(
                Gpx + kind,
                new XAttribute("lat", Math.Round((decimal)points[index].Y, 8)),
                new XAttribute("lon", Math.Round((decimal)points[index].X, 8)),
                new XElement(Gpx + "name", PointName(line, index, points.Length)),
                more);

            waypoints.Add(Point("wpt", 0, description));
            waypoints.Add(Point("wpt", points.Length - 1, description));
            routes.Add(new XElement(
                Gpx + "rte",
                new XElement(Gpx + "name", LineName(line)),
                description,
                points.Select((_, index) => Point("rtept", index))));
        }

        new XElement(Gpx + "gpx", new XAttribute("version", "1.1"), new XAttribute("creator", "adspipe"), waypoints, routes).Save(path);
    }

    private string Order(PlanLine line) => line.FlightOrder.ToString(orderFormat, provider: null);

    private string PointName(PlanLine line, int index, int count)
    {
        if (index == 0 || index == count - 1)
        {
            return $"{Order(line)}{(index == 0 ? 'S' : 'E')}-T{line.TransectId}";
        }

        var (first, second) = Math.DivRem(index - 1, 26);
        return $"{Order(line)}{Letters[first % Letters.Length]}{(char)('A' + second)}";
    }
}
