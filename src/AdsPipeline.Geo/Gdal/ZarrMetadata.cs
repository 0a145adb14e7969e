using System.Text.Json.Nodes;

namespace AdsPipeline.Geo.Gdal;

/// <summary>Mends what GDAL 3.6 leaves in a Zarr folder that xarray would refuse.</summary>
internal static class ZarrMetadata
{
    /// <summary>
    /// Names each array's dimensions, which GDAL leaves out. Rewriting also escapes the degree signs in a
    /// system's description, since Python's zarr reads its JSON as ASCII.
    /// </summary>
    public static void NameDimensions(string folder, IEnumerable<(string Array, string[] Dimensions)> arrays)
    {
        var summaryPath = Path.Combine(folder, ".zmetadata");
        var summary = Read(summaryPath);
        foreach (var (array, dimensions) in arrays)
        {
            var path = Path.Combine(folder, array, ".zattrs");
            var attributes = Read(path);
            attributes["_ARRAY_DIMENSIONS"] = new JsonArray([.. dimensions.Select(name => JsonValue.Create(name))]);
            File.WriteAllText(path, attributes.ToJsonString());
            summary["metadata"]![$"{array}/.zattrs"] = attributes;
        }

        File.WriteAllText(summaryPath, summary.ToJsonString());
        var rootPath = Path.Combine(folder, ".zattrs");
        File.WriteAllText(rootPath, Read(rootPath).ToJsonString());
    }

    /// <summary>Stores 0 in an uncompressed 32-bit array without dimensions, whose value GDAL does not write.</summary>
    public static void ZeroScalar(string folder, string array) =>
        File.WriteAllBytes(Path.Combine(folder, array, "0"), new byte[sizeof(int)]);

    private static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllText(path))!;
}
