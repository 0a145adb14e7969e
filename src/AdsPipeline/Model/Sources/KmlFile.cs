using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Sources;

/// <summary>
/// A KML file, each folder of placemarks a layer. GDAL's own driver drops the attributes, and its other one is not in every
/// build and follows links.
/// </summary>
internal sealed partial class KmlFile
{
    public KmlFile(SourcePart part)
    {
        var root = Parse(part);
        Layers =
        [
            .. Named(root.DescendantsAndSelf(), "Placemark")
                .GroupBy(placemark => LayerName(placemark) ?? Path.GetFileNameWithoutExtension(part.Name))
                .Select(folder => new Layer(folder.Key, [.. folder])),
        ];
        Links = [.. Named(root.Descendants(), "NetworkLink")
            .SelectMany(link => Named(link.Descendants(), "href"))
            .Select(href => href.Value.Trim())];
        if (Layers.Count + Links.Count == 0)
        {
            Layers = [new Layer(Path.GetFileNameWithoutExtension(part.Name), [])];
        }
    }

    public IReadOnlyList<VectorLayer> Layers { get; }

    /// <summary>The files and addresses that it links to. None is opened.</summary>
    public IReadOnlyList<string> Links { get; }

    public static bool IsKml(string path) => path.EndsWith(".kml", StringComparison.OrdinalIgnoreCase);

    private static XElement Parse(SourcePart part)
    {
        // ArcGIS and Google Earth use these prefixes without declaring them.
        var prefixes = new XmlNamespaceManager(new NameTable());
        Array.ForEach(["xsi", "gx", "atom", "kml"], prefix => prefixes.AddNamespace(prefix, $"urn:{prefix}"));
        var settings =
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CheckCharacters = false };
        var text = TextFile.Decode(TextFile.ReadBytes(part.Path), part.Name).TrimStart();
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(text), settings, new XmlParserContext(null, prefixes, null, XmlSpace.None));
            var root = XElement.Load(reader);
            return root.Name.LocalName is "kml" or "Document" or "Folder" or "Placemark"
                ? root
                : throw new InputException(
                    $"{part.Name}: cannot be read: it is <{root.Name.LocalName}>, not KML. Get it again.");
        }
        catch (XmlException error)
        {
            throw new InputException($"{part.Name}: cannot be read: {error.Message} {VectorLayer.Remedy}", error);
        }
    }

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, params string[] names) =>
        elements.Where(element => names.Contains(element.Name.LocalName));

    private static string? Child(XElement parent, string name) =>
        Named(parent.Elements(), name).FirstOrDefault()?.Value.Trim();

    /// <summary>Its folders, as in 2019/Damage; outside any, its document.</summary>
    private static string? LayerName(XElement placemark)
    {
        List<string> Names(string kind) =>
            [.. Named(placemark.Ancestors(), kind)
                .Select(parent => Child(parent, "name") ?? "")
                .Where(name => name != "").Reverse()];
        return Names("Folder") is { Count: > 0 } folders
            ? string.Join('/', folders)
            : Names("Document").LastOrDefault();
    }

    private static IEnumerable<(string Field, string Value)> Attributes(XElement placemark)
    {
        foreach (var data in Named(Named(placemark.Elements(), "ExtendedData").Descendants(), "SimpleData", "Data"))
        {
            yield return ((string?)data.Attribute("name") ?? "", data.HasElements ? Child(data, "value") ?? "" : data.Value);
        }

        // ArcGIS puts the attributes in a table of HTML.
        var description = Child(placemark, "description");
        foreach (Match row in TableRow().Matches(description ?? ""))
        {
            yield return (WebUtility.HtmlDecode(row.Groups[1].Value).Trim(), WebUtility.HtmlDecode(row.Groups[2].Value));
        }

        var when = Named(placemark.Elements(), "TimeStamp").Select(stamp => Child(stamp, "when")).FirstOrDefault();
        (string Field, string? Value)[] own =
            [("name", Child(placemark, "name")), ("description", description), ("timestamp", when)];
        foreach (var (field, value) in own.Where(entry => entry.Value is not null))
        {
            yield return (field, value!);
        }
    }

    /// <summary>
    /// Google Earth puts a point for the label beside a polygon, so only the parts of the highest dimension
    /// count.
    /// </summary>
    private static Geometry? Shape(XElement placemark)
    {
        var parts = Named(placemark.Descendants(), "Polygon", "Point", "LineString", "LinearRing")
            .Where(part => part.Parent!.Name.LocalName is "Placemark" or "MultiGeometry")
            .Select(Part)
            .ToList();
        return parts.Count == 0
            ? null
            : Wkb.Factory.BuildGeometry(parts.GroupBy(part => part.Dimension).MaxBy(kind => kind.Key)!);
    }

    private static Geometry Part(XElement part)
    {
        LinearRing[] Rings(string side) => [.. Named(Named(part.Elements(), side).Elements(), "LinearRing").Select(Ring)];
        return part.Name.LocalName switch
        {
            "Point" => Wkb.Factory.CreatePoint(Coordinates(part).Single()),
            "LineString" => Wkb.Factory.CreateLineString([.. Coordinates(part)]),
            "LinearRing" => Wkb.Factory.CreatePolygon(Ring(part)),
            _ => Wkb.Factory.CreatePolygon(Rings("outerBoundaryIs").Single(), Rings("innerBoundaryIs")),
        };
    }

    private static LinearRing Ring(XElement ring)
    {
        var corners = new CoordinateList(Coordinates(ring).ToArray());
        corners.CloseRing();
        return Wkb.Factory.CreateLinearRing(corners.ToCoordinateArray());
    }

    private static IEnumerable<Coordinate> Coordinates(XElement part) =>
        SpacedComma().Replace(Child(part, "coordinates") ?? "", ",")
        .Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)
        .Select(corner => corner.Split(',') is [var x, var y, ..] and { Length: <= 3 }
            ? new Coordinate(
                double.Parse(x, CultureInfo.InvariantCulture), double.Parse(y, CultureInfo.InvariantCulture))
            : throw new FormatException());

    [GeneratedRegex(@"\s+,\s*|,\s+")]
    private static partial Regex SpacedComma();

    [GeneratedRegex(
        @"<tr[^>]*>\s*<t[dh][^>]*>(?:<b>)?([^<]+)(?:</b>)?</t[dh]>\s*<td[^>]*>([^<]*)</td>\s*</tr>",
        RegexOptions.IgnoreCase)]
    private static partial Regex TableRow();

    private sealed class Layer : VectorLayer
    {
        private readonly List<(VectorFeature Feature, Dictionary<string, string> Values)> placemarks;

        public Layer(string name, List<XElement> elements)
        {
            Name = name;
            placemarks =
                [.. elements.Select((placemark, index) => (Feature(placemark, index + 1), Values(placemark)))];
            Fields = [.. placemarks.SelectMany(placemark => placemark.Values.Keys)
                .Distinct(StringComparer.OrdinalIgnoreCase)];
            HoldsLines = placemarks.Count > 0 && placemarks.TrueForAll(placemark =>
                placemark.Feature.Wkb is { } wkb && wkb[1] is 2 or 5
                    && Wkb.Read(wkb) is ILineal and not LineString { IsClosed: true });
        }

        public override string Name { get; }

        public override IReadOnlyList<string> Fields { get; }

        public override Crs? Crs => Crs.Wgs84;

        public override long FeatureCount => placemarks.Count;

        public override bool HoldsLines { get; }

        public override IEnumerable<VectorFeature> Read(params int[] fields) =>
            placemarks.Select(placemark => placemark.Feature with
            {
                Values = [.. fields.Select(field => field < 0 ? null : placemark.Values.GetValueOrDefault(Fields[field]))],
            });

        private static Dictionary<string, string> Values(XElement placemark) => Attributes(placemark)
            .DistinctBy(attribute => attribute.Field, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(
                attribute => attribute.Field, attribute => attribute.Value, StringComparer.OrdinalIgnoreCase);

        private static VectorFeature Feature(XElement placemark, int number)
        {
            try
            {
                return new(number, Shape(placemark) is { } shape ? Wkb.Write(shape) : null, []);
            }
            catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
            {
                return new(number, null, []) { Fault = "its coordinates are too few, or are not longitude,latitude pairs" };
            }
        }
    }
}
