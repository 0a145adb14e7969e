using System.Globalization;
using System.Xml.Linq;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>Reads a geometry of GML 2, 3.1 or 3.2, without its heights, and with arcs as short lines.</summary>
internal sealed class GmlGeometry(bool swapsAxes)
{
    private static readonly HashSet<string> Surfaces = ["Polygon", "PolygonPatch", "Triangle", "Rectangle"];
    private static readonly HashSet<string> Segments = ["LinearRing", "LineString", "LineStringSegment", "Arc", "ArcString", "Circle"];

    private static readonly HashSet<string> Containers =
    [
        "MultiGeometry", "MultiPoint", "MultiCurve", "MultiLineString", "MultiSurface", "MultiPolygon",
        "CompositeCurve", "CompositeSurface", "Surface", "Curve", "Ring",
    ];

    private static readonly char[] Separators = [' ', '\t', '\r', '\n', ','];

    private bool isReadable = true;

    /// <summary>Dates are GML elements too.</summary>
    public static bool IsGeometry(XElement element) =>
        element.Name.NamespaceName.StartsWith("http://www.opengis.net/gml", StringComparison.Ordinal)
        && !element.Name.LocalName.StartsWith("time", StringComparison.OrdinalIgnoreCase);

    /// <summary>The name of a part that cannot be read, such as a spline. GML names objects, not properties, with a capital.</summary>
    public static string? UnknownPart(XElement geometry) => geometry.DescendantsAndSelf()
        .Select(element => element.Name.LocalName)
        .FirstOrDefault(name => char.IsUpper(name[0]) && name is not ("Point" or "X" or "Y" or "Z")
            && !Surfaces.Contains(name) && !Segments.Contains(name) && !Containers.Contains(name));

    /// <summary>Empty if a coordinate is not a number, which ingestion then lists.</summary>
    public Shape Read(XElement geometry)
    {
        var shape = new Shape();
        Add(geometry, shape);
        return isReadable ? shape : new Shape();
    }

    private static int Dimension(XElement list)
    {
        var stated = list.AncestorsAndSelf().Select(element => element.Attribute("srsDimension") ?? element.Attribute("dimension"));
        return (int?)WfsService.Number((string?)stated.FirstOrDefault(attribute => attribute is not null)) ?? 2;
    }

    private void Add(XElement element, Shape shape)
    {
        var name = element.Name.LocalName;
        if (Surfaces.Contains(name))
        {
            var rings = element.Elements()
                .OrderBy(boundary => boundary.Name.LocalName is "interior" or "innerBoundaryIs")
                .SelectMany(boundary => boundary.Elements())
                .Select(ring => Shape.Closed(Path(ring)))
                .Where(ring => ring.Length > 0)
                .ToList();
            shape.Polygons.AddRange(rings.Count > 0 ? [rings] : []);
        }
        else if (name == "Point")
        {
            shape.Points.AddRange(Positions(element).Chunk(2).Take(1));
        }
        else if (Segments.Contains(name) || name is "Curve" or "Ring" or "CompositeCurve")
        {
            shape.Lines.Add(Path(element));
        }
        else
        {
            foreach (var child in element.Elements())
            {
                Add(child, shape);
            }
        }
    }

    private double[] Path(XElement curve)
    {
        var path = new List<double>();
        foreach (var segment in curve.DescendantsAndSelf().Where(element => Segments.Contains(element.Name.LocalName)))
        {
            var positions = Positions(segment);
            path.AddRange(segment.Name.LocalName switch
            {
                "Arc" or "ArcString" when isReadable => CircularArcs.Through(positions),
                "Circle" when isReadable => CircularArcs.Circle(positions),
                _ => positions,
            });
        }

        return [.. path];
    }

    private List<double> Positions(XElement parent)
    {
        var positions = new List<double>();
        foreach (var list in parent.Descendants())
        {
            switch (list.Name.LocalName)
            {
                case "posList":
                    AddPositions(positions, list.Value, Dimension(list));
                    break;
                case "pos":
                    AddPosition(positions, list.Value);
                    break;
                case "coord":
                    AddPosition(positions, string.Join(' ', list.Elements().Select(axis => axis.Value)));
                    break;
                case "coordinates":
                    var tuples = list.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
                    Array.ForEach(tuples, tuple => AddPosition(positions, tuple));
                    break;
            }
        }

        return positions;
    }

    private void AddPosition(List<double> positions, string text) =>
        AddPositions(positions, text, text.Split(Separators, StringSplitOptions.RemoveEmptyEntries).Length);

    private void AddPositions(List<double> positions, ReadOnlySpan<char> text, int dimension)
    {
        var start = positions.Count;
        var index = 0;
        foreach (var word in text.SplitAny(Separators))
        {
            if (!text[word].IsEmpty && index++ % Math.Max(2, dimension) < 2)
            {
                isReadable &= double.TryParse(text[word], NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
                isReadable &= double.IsFinite(value);
                positions.Add(value);
            }
        }

        isReadable &= index % Math.Max(2, dimension) == 0;
        for (var i = start; swapsAxes && i + 1 < positions.Count; i += 2)
        {
            (positions[i], positions[i + 1]) = (positions[i + 1], positions[i]);
        }
    }
}
