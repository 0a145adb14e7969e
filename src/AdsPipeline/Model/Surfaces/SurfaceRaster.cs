using AdsPipeline.Engine;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Model.Surfaces;

/// <summary>Writes a sparse surface as a GeoTIFF whose empty tiles read as zero, with its QGIS style.</summary>
internal static class SurfaceRaster
{
    private static readonly string[] YellowToRed = ["#ffffb2", "#fecc5c", "#fd8d3c", "#f03b20", "#bd0026"];

    public static string PathOf(string folder, string agent, int year) => $"rasters/{folder}/{Names.ForFile(agent)}_{year}.tif";

    /// <param name="signed">Colours the values on both sides of zero.</param>
    public static void Write(string path, Surface surface, Grid grid, Crs crs, RasterBand band, bool signed = false)
    {
        using var writer = new GeoTiffWriter<float>(path, grid, crs, [band], tileSize: Tiling.Size);
        for (var tile = 0; tile < surface.Tiles.Length; tile++)
        {
            if (surface.Tiles[tile] is { } values)
            {
                writer.WriteTile(tile % surface.Tiling.Across, tile / surface.Tiling.Across, values);
            }
        }

        writer.Complete();
        RasterStyle.Write(path, signed ? Diverging(surface) : Rising(surface.Peak()?.Value ?? 1));
    }

    // Most of a density surface is far below its peak, so the stops crowd towards zero.
    private static IEnumerable<ColourStop> Rising(double peak) =>
        YellowToRed.Select((colour, step) => Stop(peak * Math.Pow(4, step + 1 - YellowToRed.Length), colour))
            .Prepend(Stop(0, YellowToRed[0]));

    private static ColourStop[] Diverging(Surface surface)
    {
        var largest = surface.Tiles.OfType<float[]>().Select(tile => tile.Max(Math.Abs)).Append(float.Epsilon).Max();
        return [Stop(-largest, "#2166ac"), Stop(0, "#f7f7f7"), Stop(largest, "#b2182b")];
    }

    private static ColourStop Stop(double value, string colour) => new(value, colour, $"{value:G3}", Transparent: value == 0);
}
