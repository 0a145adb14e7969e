using System.Xml;
using System.Xml.Linq;
using AdsPipeline.Engine.Downloads;

namespace AdsPipeline.Engine.FeatureServices;

/// <param name="Matched">How many features the reply says that the whole layer has, if it says.</param>
internal sealed record GmlReply(long? Matched, string? Crs);

/// <summary>Reads one reply to GetFeature, with one feature in memory at a time.</summary>
/// <param name="asked">The system that was asked for, which holds for a geometry that names none.</param>
/// <param name="isEastFirst">True for WFS 1.0, whose coordinates have x east in every system.</param>
internal sealed class GmlPage(WfsSchema schema, GmlCrs? asked, bool isEastFirst, NorthingFirstTest isNorthingFirst, DownloadRequest request)
{
    private const int FeatureDepth = 2;

    private string? srsName;
    private bool swapsAxes;
    private string? code = asked?.Code;
    private bool hasSeenGeometry;

    public GmlReply Read(Stream reply, Cursor after, FeatureWriter writer)
    {
        writer.StartPage();
        using var reader = WfsService.Reader(reply);
        reader.MoveToContent();
        if (reader.LocalName != "FeatureCollection")
        {
            throw new XmlException();
        }

        var matched = WfsService.Number(reader.GetAttribute("numberMatched"));
        var returned = WfsService.Number(reader.GetAttribute("numberReturned"));
        reader.Read();
        while (!reader.EOF)
        {
            if (reader.LocalName is "truncatedResponse" or "ExceptionReport" or "ServiceExceptionReport")
            {
                throw new PassingFaultException("the service broke off its reply");
            }

            if (reader is { NodeType: XmlNodeType.Element, Depth: FeatureDepth })
            {
                Write((XElement)XNode.ReadFrom(reader), after.Features + writer.Count + 1, writer);
            }
            else if (reader.LocalName is "member" or "featureMember" or "featureMembers")
            {
                reader.Read();
            }
            else
            {
                reader.Skip();
            }
        }

        return writer.Count < returned
            ? throw new PassingFaultException($"a reply that announced {returned:N0} features held {writer.Count:N0}")
            : new GmlReply(matched, code);
    }

    /// <param name="position">Serves as the id, since some servers make up new ids for every reply.</param>
    private void Write(XElement feature, long position, FeatureWriter writer)
    {
        var values = new OrderedDictionary<string, string>();
        Shape? shape = null;
        foreach (var property in feature.Elements().Where(property => property.Name.LocalName != "boundedBy"))
        {
            var name = property.Name.LocalName;
            if (property.Elements().FirstOrDefault() is { } content && GmlGeometry.IsGeometry(content))
            {
                var isMain = (schema.GeometryField ?? name) == name;
                shape ??= isMain ? ReadShape(content) : null;
            }
            else if (name != schema.GeometryField)
            {
                values[name] = values.TryGetValue(name, out var earlier) ? $"{earlier}; {property.Value}" : property.Value;
            }
        }

        writer.Write(position, shape ?? new Shape(), json => schema.WriteValues(json, values));
    }

    private Shape ReadShape(XElement geometry)
    {
        var stated = (string?)geometry.DescendantsAndSelf().Attributes("srsName").FirstOrDefault();
        if (!hasSeenGeometry || stated != srsName)
        {
            var crs = GmlCrs.Parse(stated) ?? asked;
            if (hasSeenGeometry && crs?.Code != code)
            {
                throw new InputException(
                    $"{request}: its features are in more than one coordinate system. Add srsName=EPSG:NUMBER to the address.");
            }

            srsName = stated;
            code = crs?.Code;
            swapsAxes = !isEastFirst && crs is { IsAlwaysEastFirst: false } && isNorthingFirst(crs.Code);
            hasSeenGeometry = true;
        }

        if (GmlGeometry.UnknownPart(geometry) is { } part)
        {
            throw new InputException($"{request}: its geometry has a gml:{part}, which is not read. Download the layer as a file.");
        }

        return new GmlGeometry(swapsAxes).Read(geometry);
    }
}
