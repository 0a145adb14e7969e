using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>The fields of a feature type, from DescribeFeatureType. GML itself gives every value as text.</summary>
internal sealed class WfsSchema
{
    private const int DateLength = 10;

    private static readonly string[] NumberTypes =
    [
        "byte", "short", "int", "integer", "long", "decimal", "float", "double", "nonNegativeInteger",
        "positiveInteger", "unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong",
    ];

    private static readonly string[] GeometryWords = ["Geometry", "Point", "Curve", "LineString", "Surface", "Polygon"];

    private readonly HashSet<string> numbers = [];
    private readonly HashSet<string> dates = [];

    public WfsSchema(XElement schema)
    {
        var properties = schema.Descendants()
            .Where(element => element.Name.LocalName == "element" && element.Parent?.Name.LocalName == "sequence");
        foreach (var property in properties)
        {
            var restriction = property.Descendants().FirstOrDefault(child => child.Name.LocalName == "restriction");
            var type = WfsService.WithoutPrefix((string?)(property.Attribute("type") ?? restriction?.Attribute("base")) ?? "");
            if ((string?)property.Attribute("name") is not { } name || Fields.Contains(name))
            {
                continue;
            }

            if (type.EndsWith("PropertyType", StringComparison.Ordinal) && Array.Exists(GeometryWords, type.Contains))
            {
                GeometryField ??= name;
                continue;
            }

            Fields.Add(name);
            if (NumberTypes.Contains(type))
            {
                numbers.Add(name);
            }
            else if (type == "date")
            {
                dates.Add(name);
            }
        }
    }

    public List<string> Fields { get; } = [];

    /// <summary>The first, if there are several.</summary>
    public string? GeometryField { get; }

    /// <summary>Writes every field, since a server leaves out those that are null, and then any that it did not declare.</summary>
    public void WriteValues(Utf8JsonWriter json, OrderedDictionary<string, string> values)
    {
        foreach (var name in Fields.Union(values.Keys))
        {
            var text = values.GetValueOrDefault(name, "");
            if (text == "")
            {
                json.WriteNull(name);
            }
            else if (numbers.Contains(name) && long.TryParse(text, CultureInfo.InvariantCulture, out var whole))
            {
                json.WriteNumber(name, whole);
            }
            else if (numbers.Contains(name)
                && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) && double.IsFinite(real))
            {
                json.WriteNumber(name, real);
            }
            else if (dates.Contains(name) && text is [_, _, _, _, '-', _, _, '-', _, _, 'Z' or '+' or '-', ..])
            {
                // XML allows a time zone on a plain date, as in 2021-07-01Z, and GeoJSON's readers do not.
                json.WriteString(name, text[..DateLength]);
            }
            else
            {
                json.WriteString(name, text);
            }
        }
    }
}
