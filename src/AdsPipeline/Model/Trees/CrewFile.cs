using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Trees;

/// <summary>The GeoPackages that field crews take with them.</summary>
internal static class CrewFile
{
    /// <summary>Replaces the file whole or not at all.</summary>
    public static void Write(string path, Action<VectorWriter> writeLayers)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (!path.EndsWith(".gpkg", StringComparison.OrdinalIgnoreCase) || Directory.Exists(path) || !Directory.Exists(folder))
        {
            throw new InputException($"{path} cannot be written. Give a name that ends in .gpkg, in a folder that exists.");
        }

        DraftFile.Write(path, draft =>
        {
            using var writer = new VectorWriter(draft);
            writeLayers(writer);
            writer.Complete();
        });
    }

    public static (Geometry?, object?[]) Feature(Geometry? shape, params object?[] values) => (shape, values);
}
