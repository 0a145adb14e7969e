using System.Text.Json;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>Reads the members of a reply, any of which may be absent, null or of another type.</summary>
internal static class JsonMembers
{
    /// <summary>An undefined element where there is no such member.</summary>
    public static JsonElement Member(this JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member) ? member : default;

    public static string? Text(this JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    public static long? Whole(this JsonElement value) =>
        value.ValueKind != JsonValueKind.Number ? null
        : value.TryGetInt64(out var whole) ? whole
        : (long)value.GetDouble();

    public static bool IsTrue(this JsonElement value) => value.ValueKind == JsonValueKind.True;

    public static IEnumerable<JsonElement> Items(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : [];
}
