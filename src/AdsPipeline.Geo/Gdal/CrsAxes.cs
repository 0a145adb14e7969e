using System.Text.Json;

namespace AdsPipeline.Geo.Gdal;

/// <summary>A system's axes as its authority defines them. Everywhere else, x is east and heights are ignored.</summary>
internal static class CrsAxes
{
    /// <summary>True for latitude before longitude, as in EPSG:4326, and for northing before easting, as in EPSG:3035.</summary>
    public static bool IsNorthingFirst(this Crs crs)
    {
        using var document = JsonDocument.Parse(crs.ProjJson);
        var system = document.RootElement;
        system = system.TryGetProperty("source_crs", out var source) ? source : system;
        system = system.TryGetProperty("components", out var parts) ? parts[0] : system;
        var axes = system.GetProperty("coordinate_system").GetProperty("axis");
        string Text(int axis, string property) => axes[axis].GetProperty(property).GetString() ?? "";

        // Near a pole both axes point the same way, and only their names tell them apart.
        return Text(0, "direction") == Text(1, "direction")
            ? Text(0, "name").StartsWith("North", StringComparison.OrdinalIgnoreCase)
            : Text(0, "direction") == "north" && Text(1, "direction") == "east";
    }

    /// <summary>The unit of heights, such as "US survey foot"; null for a system without a vertical part.</summary>
    public static string? HeightUnit(this Crs crs)
    {
        using var document = JsonDocument.Parse(crs.ProjJson);
        if (!document.RootElement.TryGetProperty("components", out var parts))
        {
            return null;
        }

        var vertical = parts[1].TryGetProperty("source_crs", out var source) ? source : parts[1];
        var unit = vertical.GetProperty("coordinate_system").GetProperty("axis")[0].GetProperty("unit");
        return (unit.ValueKind == JsonValueKind.String ? unit : unit.GetProperty("name")).GetString();
    }
}
