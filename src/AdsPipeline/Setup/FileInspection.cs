using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Setup;

internal sealed record RasterInspection(string Name, string? Crs, int Columns, int Rows, int Bands, double? CellSize);

/// <summary>How a file would be read under `damage`, found by the same code that reads it there.</summary>
internal sealed record FileInspection(string File, IReadOnlyList<LayerInspection> Layers, IReadOnlyList<RasterInspection> Rasters)
{
    /// <param name="settings">Those of its entry under `damage`; none by default.</param>
    public static FileInspection Of(string path, SurveySource? settings = null)
    {
        using var source = new OpenSource(SourceFile.Named(path, settings ?? new SurveySource()));
        var layers = source.Vectors.Count == 0 && source.Rasters.Count > 0 ? [] : SurveyLayer.Of(source, isSurveyed: false);
        if (layers.Count + source.Rasters.Count == 0)
        {
            throw new InputException(
                $"{path}: holds no shapefile, geodatabase, GeoPackage, GeoJSON, KML, raster or table of places.");
        }

        var inspected = layers.ConvertAll(layer => new LayerInspector(layer, source).Inspect());

        // Each warning starts with the place that it is about. Those about the whole file go with its first layer.
        int LayerOf(string warning) =>
            Math.Max(0, layers.FindIndex(layer => warning.StartsWith($"{layer.Place}:", StringComparison.Ordinal)));
        var skipped = source.Skipped.Select(layer => $"{layer.Place} would not be read: it is {layer.Reason}.");
        var warnings = source.Warnings.Concat(skipped).ToLookup(LayerOf);
        return new(
            path,
            [.. inspected.Select((layer, index) => layer with { Notes = [.. layer.Notes, .. warnings[index]] })],
            [.. source.Rasters.Select(Inspect)]);
    }

    private static RasterInspection Inspect(SourcePart part)
    {
        using var raster = RasterReader.Open(part.Path, part.Name);
        return new(Path.GetFileName(part.Name), raster.Crs?.ToString(), raster.Columns, raster.Rows, raster.Bands, raster.Grid?.CellSize);
    }
}
