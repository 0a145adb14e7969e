using System.Globalization;
using System.Text.RegularExpressions;
using System.Web;

namespace AdsPipeline.Engine.FeatureServices;

internal enum ServiceKind
{
    ArcGis,
    Wfs,
}

/// <summary>
/// The address of a service as the user gave it. Its own parameters, such as a token or a filter,
/// go with every request.
/// </summary>
internal sealed partial class ServiceAddress
{
    private static readonly string[] WfsRequests = ["GetFeature", "GetCapabilities", "DescribeFeatureType"];

    private readonly Uri url;
    private readonly List<Parameter> parameters;

    public ServiceAddress(Uri url)
    {
        this.url = url;
        // An address copied from a query form lists every parameter, most of them empty.
        parameters = [.. url.Query.TrimStart('?').Split('&').Select(Parameter.Parse).Where(one => one.Value != "")];
    }

    /// <summary>Null for the address of a plain file.</summary>
    public ServiceKind? Kind
    {
        get
        {
            if (this["request"] is { } request && !WfsRequests.Contains(request, StringComparer.OrdinalIgnoreCase))
            {
                return null;
            }

            if (this["service"] is { } service)
            {
                return service.Equals("WFS", StringComparison.OrdinalIgnoreCase) ? ServiceKind.Wfs : null;
            }

            if (TypeNames is not null || this["map"] is not null && MapServerProgram().IsMatch(Path))
            {
                return ServiceKind.Wfs;
            }

            return ArcGisPath().IsMatch(Path) ? ServiceKind.ArcGis
                : WfsPath().IsMatch(Path) ? ServiceKind.Wfs
                : null;
        }
    }

    public string Path => url.AbsolutePath;

    public string? TypeNames => this["typeNames"] ?? this["typeName"];

    /// <summary>The path up to FeatureServer or MapServer.</summary>
    public string ArcGisService => ArcGisPath().Match(Path).Groups["service"].Value;

    /// <summary>Null for the address of a whole service.</summary>
    public string? ArcGisLayer =>
        ArcGisPath().Match(Path).Groups["layer"] is { Success: true } layer ? layer.Value : null;

    /// <summary>The value of one of the user's parameters, whatever its letter case.</summary>
    public string? this[string name] => parameters.Find(one => one.Is(name))?.Value;

    /// <summary>A request with the user's parameters, less those dropped or set here. A null value sets nothing.</summary>
    public Uri Request(string path, IEnumerable<string> dropped, params IEnumerable<(string Name, object? Value)> own)
    {
        var added = own.ToList();
        var replaced = dropped.Concat(added.Select(one => one.Name)).ToList();
        var query = parameters.Where(one => !replaced.Exists(one.Is)).Select(one => one.AsTyped).ToList();
        foreach (var (name, value) in added.Where(one => one.Value is not null))
        {
            var text = Convert.ToString(value, CultureInfo.InvariantCulture)!;
            query.Add($"{name}={Uri.EscapeDataString(text)}");
        }

        var server = url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
        return new Uri($"{server}{path}?{string.Join('&', query)}");
    }

    [GeneratedRegex(
        "^(?<service>.*/(?:Feature|Map)Server)(?:/(?<layer>[0-9]+)(?:/query)?)?/?$", RegexOptions.IgnoreCase)]
    private static partial Regex ArcGisPath();

    [GeneratedRegex(@"/(?:ows|wfs|WFSServer|mapserv(?:\.\w+)?)/?$", RegexOptions.IgnoreCase)]
    private static partial Regex WfsPath();

    [GeneratedRegex("/mapserver/?$", RegexOptions.IgnoreCase)]
    private static partial Regex MapServerProgram();

    private sealed record Parameter(string Name, string Value, string AsTyped)
    {
        public static Parameter Parse(string typed)
        {
            var parts = typed.Split('=', 2);
            return new(HttpUtility.UrlDecode(parts[0]), HttpUtility.UrlDecode(parts.ElementAtOrDefault(1) ?? ""), typed);
        }

        public bool Is(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
    }
}
