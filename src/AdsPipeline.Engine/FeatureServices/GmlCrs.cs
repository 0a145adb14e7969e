using System.Text.RegularExpressions;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>Whether a system has latitude or northing as its first axis. Only a library of such systems knows.</summary>
/// <param name="crs">A code such as EPSG:4326.</param>
internal delegate bool NorthingFirstTest(string crs);

/// <summary>A coordinate system as GML names it. The spelling says whether the system's own order of axes holds.</summary>
/// <param name="Code">Such as EPSG:3005.</param>
/// <param name="Urn">The spelling to ask by. Servers agree on its order of axes, as they do not on that of EPSG:4326.</param>
/// <param name="IsAlwaysEastFirst">True for the spellings that put x east whatever the system says.</param>
internal sealed partial record GmlCrs(string Code, string Urn, bool IsAlwaysEastFirst)
{
    /// <summary>Null for a name that has no authority and number.</summary>
    public static GmlCrs? Parse(string? srsName)
    {
        var name = srsName?.Trim().ToUpperInvariant() ?? "";
        if (name.EndsWith("CRS84", StringComparison.Ordinal) || name == "CRS:84")
        {
            return new("EPSG:4326", srsName!.Trim(), IsAlwaysEastFirst: true);
        }

        if (AuthorityAndNumber().Match(name) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        // Esri's systems are often listed under EPSG's name.
        var authority = parts[1].Value;
        var number = parts[2].Value;
        var code = number == "900913" ? "EPSG:3857" : number.Length > 5 ? $"ESRI:{number}" : $"{authority}:{number}";
        return new(code, $"urn:ogc:def:crs:{authority}::{number}", name.Contains("EPSG.XML#", StringComparison.Ordinal));
    }

    [GeneratedRegex("(EPSG|ESRI).*[:/#]([0-9]+)$")]
    private static partial Regex AuthorityAndNumber();
}
