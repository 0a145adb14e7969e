namespace AdsPipeline.Geo.Gdal;

/// <summary>A coordinate reference system, with x east and y north whatever its authority says. Immutable and thread-safe.</summary>
internal sealed record Crs(string Wkt)
{
    private const int TraditionalAxisOrder = 0;
    private static readonly Lazy<Crs> LongitudeLatitude = new(() => Parse("EPSG:4326"));

    public static Crs Wgs84 => LongitudeLatitude.Value;

    public string Name => Ask(crs => GdalText.Decode(Native.OSRGetName(crs)));

    /// <summary>Such as EPSG:26913; null for a system without a code.</summary>
    public string? Code => Ask(crs => Native.OSRGetAuthorityCode(crs, 0) is not 0 and var code
        ? $"{GdalText.Decode(Native.OSRGetAuthorityName(crs, 0))}:{GdalText.Decode(code)}"
        : null);

    public bool IsProjected => Ask(crs => Native.OSRIsProjected(crs) != 0);

    public bool IsGeographic => Ask(crs => Native.OSRIsGeographic(crs) != 0);

    public double MetresPerUnit => Ask(crs => Native.OSRGetLinearUnits(crs, 0));

    public string ProjJson => Ask(crs =>
        Native.OSRExportToPROJJSON(crs, out var json, ["MULTILINE=NO", null]) == 0 ? GdalText.Take(json) : throw Unknown(Wkt));

    /// <summary>Reads an authority code, a PROJ string or WKT.</summary>
    public static Crs Parse(string definition)
    {
        GdalRuntime.Start();
        var text = definition.Trim();
        using var crs = Native.OSRNewSpatialReference(null);
        return Native.OSRSetFromUserInput(crs, text.Length > 0 && text.All(char.IsAsciiDigit) ? $"EPSG:{text}" : text) == 0
            ? Of(crs.DangerousGetHandle()) ?? throw Unknown(definition)
            : throw Unknown(definition);
    }

    public bool IsSame(Crs other) => Wkt == other.Wkt || Ask(first => other.Ask(second => Native.OSRIsSame(first, second) != 0));

    public override string ToString() => Code is { } code ? $"{code} ({Name})" : Name;

    /// <summary>Null for no system, and for the placeholders that GeoPackage stores in place of none.</summary>
    internal static Crs? Of(nint borrowed)
    {
        if (borrowed == 0 || Native.OSRExportToWktEx(borrowed, out var wkt, ["FORMAT=WKT2_2018", "MULTILINE=NO", null]) != 0)
        {
            return null;
        }

        var crs = new Crs(GdalText.Take(wkt));
        return crs.Wkt.StartsWith("ENGCRS", StringComparison.Ordinal)
            || crs.Wkt.Contains("Undefined geographic SRS", StringComparison.OrdinalIgnoreCase)
            ? null
            : crs;
    }

    internal CrsHandle Open()
    {
        GdalRuntime.Start();
        var crs = Native.OSRNewSpatialReference(Wkt);
        if (crs.IsInvalid)
        {
            throw Unknown(Wkt);
        }

        Native.OSRSetAxisMappingStrategy(crs, TraditionalAxisOrder);
        return crs;
    }

    private static InputException Unknown(string definition) =>
        new($"'{definition}' is not a known coordinate reference system. Give a code such as EPSG:26913, a PROJ string or WKT.");

    private T Ask<T>(Func<CrsHandle, T> question)
    {
        using var crs = Open();
        return question(crs);
    }
}
