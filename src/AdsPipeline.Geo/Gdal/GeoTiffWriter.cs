using System.Numerics;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Gdal;

internal sealed record RasterBand(string Description, string Unit = "");

/// <summary>
/// Writes a tiled, compressed GeoTIFF. A tile that is never written is filled with the no-data value, or 0 without one,
/// because libtiff and most other readers refuse a file with tiles left out.
/// Write tiles in a fixed order, since the file's bytes depend on it. The file is whole only after <see cref="Complete"/>.
/// </summary>
internal sealed unsafe class GeoTiffWriter<T> : IDisposable
    where T : unmanaged, INumber<T>
{
    private readonly string path;
    private readonly DatasetHandle dataset;
    private readonly T blank;
    private readonly T[] tile;

    public GeoTiffWriter(string path, Grid grid, Crs? crs, IReadOnlyList<RasterBand> bands, double? noData = null, int tileSize = 256)
    {
        GdalRuntime.Start();
        (this.path, TileSize, tile, blank) = (path, tileSize, new T[tileSize * tileSize], T.CreateTruncating(noData ?? 0));
        // Deflate opens everywhere; its first level is several times faster than the default and little larger.
        dataset = Native.GDALCreate(
            Native.GDALGetDriverByName("GTiff"), Path.GetFullPath(path), grid.Columns, grid.Rows, bands.Count, (int)CellTypes.Of<T>(),
            [
                "TILED=YES", $"BLOCKXSIZE={tileSize}", $"BLOCKYSIZE={tileSize}", "COMPRESS=DEFLATE", "ZLEVEL=1",
                "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER", null,
            ]);
        Check(!dataset.IsInvalid);
        Check(Native.GDALSetGeoTransform(dataset, grid.GeoTransform) == 0);
        Check(crs is null || Native.GDALSetProjection(dataset, crs.Wkt) == 0);
        foreach (var (index, band) in bands.Index())
        {
            var handle = Native.GDALGetRasterBand(dataset, index + 1);
            Native.GDALSetDescription(handle, band.Description);
            Check(band.Unit == "" || Native.GDALSetRasterUnitType(handle, band.Unit) == 0);
            Check(noData is not { } value || Native.GDALSetRasterNoDataValue(handle, value) == 0);
        }
    }

    public int TileSize { get; }

    /// <summary>Call before writing cells.</summary>
    public void SetMetadata(string name, string value) => Check(Native.GDALSetMetadataItem(dataset, name, value, null) == 0);

    /// <param name="values">A whole tile, also at the raster's edge.</param>
    public void WriteTile(int tileColumn, int tileRow, ReadOnlySpan<T> values, int band = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, tile.Length);
        fixed (T* buffer = values)
        {
            Check(Native.GDALWriteBlock(Native.GDALGetRasterBand(dataset, band), tileColumn, tileRow, buffer) == 0);
        }
    }

    /// <summary>Writes a window that starts on a tile's corner and ends on one or at the raster's edge. Blank tiles are skipped.</summary>
    public void Write(CellWindow window, ReadOnlySpan<T> values, int band = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((window.Column % TileSize) + (window.Row % TileSize), 0);
        foreach (var part in window.Blocks(TileSize))
        {
            if (part.Count < tile.Length)
            {
                Array.Fill(tile, blank);
            }

            for (var row = 0; row < part.Rows; row++)
            {
                values.Slice(window.IndexOf(part.Column, part.Row + row), part.Columns).CopyTo(tile.AsSpan(row * TileSize));
            }

            if (tile.AsSpan().ContainsAnyExcept(blank))
            {
                WriteTile(part.Column / TileSize, part.Row / TileSize, tile, band);
            }
        }
    }

    public void Complete()
    {
        Native.CPLErrorReset();
        dataset.Dispose();
        Check(GdalRuntime.LastFailure() is null);
    }

    public void Dispose() => dataset.Dispose();

    private void Check(bool succeeded)
    {
        if (!succeeded)
        {
            throw GdalRuntime.WriteError(path);
        }
    }
}

internal static class GeoTiff
{
    /// <summary>Writes one band that is whole in memory.</summary>
    public static void Write<T>(string path, Grid grid, Crs? crs, RasterBand band, ReadOnlySpan<T> values, double? noData = null)
        where T : unmanaged, INumber<T>
    {
        using var writer = new GeoTiffWriter<T>(path, grid, crs, [band], noData);
        writer.Write(grid.All, values);
        writer.Complete();
    }
}
