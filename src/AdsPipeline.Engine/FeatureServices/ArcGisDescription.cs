using System.Text.Json;
using AdsPipeline.Engine.Downloads;
using TimeZoneConverter;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>What an ArcGIS layer says of itself.</summary>
/// <param name="Zone">The time zone in which its dates were entered.</param>
/// <param name="Crs">The system of its extent, which replies are in unless they state another.</param>
internal sealed record ArcGisDescription(
    string Name, string IdField, IReadOnlyList<string> Fields, IReadOnlySet<string> DateFields, TimeZoneInfo Zone,
    string? Crs, int MaxRecordCount, bool SupportsPagination, string? EditedAt)
{
    private const int DefaultMaxRecordCount = 1000;

    /// <summary>Esri numbers its own systems from here up; lower numbers are EPSG's.</summary>
    private const int FirstEsriCode = 32768;

    public static ArcGisDescription Of(JsonElement layer, DownloadRequest request)
    {
        var name = layer.Member("name").Text() ?? "layer";
        var fields = layer.Member("fields").Items()
            .Select(field => (Name: field.Member("name").Text() ?? "", Type: field.Member("type").Text()))
            .ToList();
        var idField = layer.Member("objectIdField").Text() is { Length: > 0 } stated
            ? stated
            : fields.Find(field => field.Type == "esriFieldTypeOID").Name;
        if (layer.Member("type").Text() is not (null or "Feature Layer") || idField is null)
        {
            var what = layer.Member("type").Text() is { } type and not "Feature Layer"
                ? $"is a {type.ToLowerInvariant()}, not a layer of features"
                : "has no object ids to page by";
            throw new InputException($"{request}: '{name}' {what}. Leave the number out of the address to list the layers.");
        }

        var editing = layer.Member("editingInfo");
        return new(
            name,
            idField,
            fields.ConvertAll(field => field.Name),
            fields.Where(field => field.Type == "esriFieldTypeDate").Select(field => field.Name)
                .ToHashSet(StringComparer.OrdinalIgnoreCase),
            ZoneOf(layer.Member("dateFieldsTimeReference")),
            CrsOf(layer.Member("extent").Member("spatialReference")),
            layer.Member("maxRecordCount").Whole() is > 0 and var most ? (int)Math.Min(most, int.MaxValue) : DefaultMaxRecordCount,
            layer.Member("advancedQueryCapabilities").Member("supportsPagination").IsTrue(),
            editing.Member("lastEditDate").Whole() is > 0 and var edited
                ? $"{edited} {editing.Member("dataLastEditDate").Whole()}"
                : null);
    }

    public static string? CrsOf(JsonElement reference) =>
        (reference.Member("latestWkid").Whole() ?? reference.Member("wkid").Whole()) switch
        {
            null or <= 0 => reference.Member("wkt").Text(),
            102100 or 102113 or 900913 => "EPSG:3857",
            < FirstEsriCode and var code => $"EPSG:{code}",
            var code => $"ESRI:{code}",
        };

    private static TimeZoneInfo ZoneOf(JsonElement reference)
    {
        var name = reference.Member("timeZoneIANA").Text() ?? reference.Member("timeZone").Text();
        if (name is null || !TZConvert.TryGetTimeZoneInfo(name, out var zone))
        {
            return TimeZoneInfo.Utc;
        }

        return reference.Member("respectsDaylightSaving").ValueKind == JsonValueKind.False
            ? TimeZoneInfo.CreateCustomTimeZone(name, zone.BaseUtcOffset, name, name)
            : zone;
    }
}
