using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using AdsPipeline.Engine.Downloads;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>One feature type that a WFS offers.</summary>
/// <param name="TypeName">Its name in requests, often with a prefix.</param>
/// <param name="Name">What the copy calls it.</param>
/// <param name="SrsName">Its own coordinate system, as the service spells it.</param>
internal sealed record WfsType(string TypeName, string Name, string? SrsName);

/// <summary>A Web Feature Service of version 2.0, 1.1 or 1.0, as its capabilities describe it.</summary>
/// <param name="Cap">The most features in one reply, if the service says.</param>
internal sealed record WfsService(ServiceClient Client, ServiceAddress Address, string Version, long? Cap)
{
    private static readonly string[] OwnParameters =
    [
        "service", "version", "acceptVersions", "request", "typeName", "typeNames", "count", "maxFeatures",
        "startIndex", "resultType", "outputFormat", "srsName", "sortBy", "exceptions",
    ];

    private static readonly XmlReaderSettings XmlSettings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        CheckCharacters = false,
        IgnoreComments = true,
        IgnoreWhitespace = true,
    };

    public bool IsVersion2 => Version.StartsWith('2');

    /// <summary>Version 1.0 cannot count, and always has x east.</summary>
    public bool IsVersion10 => Version.StartsWith("1.0", StringComparison.Ordinal);

    public static async Task<List<IFeatureLayer>> OpenAsync(
        ServiceClient client, ServiceAddress address, LayerChoice choice, NorthingFirstTest isNorthingFirst, CancellationToken cancellation)
    {
        // A filter is written for one version: the order of a box's axes, for one, differs between them.
        var hasFilter = (address["filter"] ?? address["bbox"] ?? address["cql_filter"]) is not null;
        var version = hasFilter ? address["version"] : null;
        var request = address.Request(
            address.Path, OwnParameters, ("service", "WFS"), ("request", "GetCapabilities"),
            ("version", version), ("acceptVersions", version is null ? "2.0.0,1.1.0,1.0.0" : null));
        var capabilities = await client.AskAsync(_ => request, ReadDocument, cancellation);
        if (capabilities.Name.LocalName != "WFS_Capabilities")
        {
            throw new InputException($"{client.Request}: does not answer as a WFS. Open the address in a browser to check it.");
        }

        var service = new WfsService(client, address, (string?)capabilities.Attribute("version") ?? "2.0.0", CapIn(capabilities));
        var layers = new List<IFeatureLayer>();
        foreach (var type in service.Choose(TypesIn(capabilities, choice), choice))
        {
            layers.Add(await WfsLayer.OpenAsync(service, type, isNorthingFirst, cancellation));
        }

        return layers;
    }

    public static XmlReader Reader(Stream reply) => XmlReader.Create(reply, XmlSettings);

    public static XElement ReadDocument(Stream reply)
    {
        using var reader = Reader(reply);
        var root = XElement.Load(reader);
        return root.Name.LocalName.Equals("html", StringComparison.OrdinalIgnoreCase) ? throw new XmlException() : root;
    }

    public static long? Number(string? text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= 0 ? number : null;

    public static string WithoutPrefix(string name) => name[(name.LastIndexOf(':') + 1)..];

    public Uri Request(string operation, WfsType type, params IEnumerable<(string, object?)> own) => Address.Request(
        Address.Path,
        OwnParameters,
        [
            ("service", "WFS"), ("version", Version), ("request", operation),
            // Servers differ on which of the two names DescribeFeatureType takes in version 2.
            ("typeNames", IsVersion2 ? type.TypeName : null),
            ("typeName", IsVersion2 && operation == "GetFeature" ? null : type.TypeName),
            .. own,
        ]);

    private static long? CapIn(XElement capabilities) => capabilities.Descendants()
        .Where(element => (string?)element.Attribute("name") is "CountDefault" or "DefaultMaxFeatures")
        .Select(constraint => Number(constraint.Value.Trim()))
        .FirstOrDefault(cap => cap > 0);

    private static List<WfsType> TypesIn(XElement capabilities, LayerChoice choice)
    {
        static string? Child(XElement type, params string[] names) =>
            type.Elements().FirstOrDefault(child => names.Contains(child.Name.LocalName))?.Value.Trim();

        var types = new List<WfsType>();
        foreach (var type in capabilities.Descendants().Where(element => element.Name.LocalName == "FeatureType"))
        {
            var typeName = Child(type, "Name") ?? "";
            // The reader of the copy applies `layers` too, so the copy bears the name in the form that it asks for.
            var plain = WithoutPrefix(typeName);
            var name = choice.Names(typeName) && !choice.Names(plain) ? typeName : plain;
            types.Add(new(typeName, name, Child(type, "DefaultCRS", "DefaultSRS", "SRS")));
        }

        return types;
    }

    private List<WfsType> Choose(List<WfsType> offered, LayerChoice choice)
    {
        if (Address.TypeNames is not { } typeNames)
        {
            return choice.Among(offered, type => type.Name, type => type.TypeName, "add typeNames=NAME to the address");
        }

        var chosen = new List<WfsType>();
        foreach (var name in typeNames.Split([',', '(', ')'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            var alike = offered.FindAll(
                type => WithoutPrefix(type.TypeName).Equals(WithoutPrefix(name), StringComparison.OrdinalIgnoreCase));
            chosen.Add(offered.Find(type => type.TypeName == name) ?? (alike is [var only] ? only : null)
                ?? throw new NotPublishedException(
                    $"has no layer '{name}'", remedy: Names.Suggest(name, offered.Select(type => type.TypeName))));
        }

        return [.. chosen.Distinct()];
    }
}
