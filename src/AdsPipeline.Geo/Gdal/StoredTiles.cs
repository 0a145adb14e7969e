using System.Globalization;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Gdal;

/// <summary>Reads a GeoTIFF that <see cref="GeoTiffWriter{T}"/> wrote, and spends no time on its blank tiles.</summary>
internal static class StoredTiles
{
    /// <summary>
    /// The tiles of band 1 that hold more than no-data, or than 0 where there is no such value, row
    /// by row. Each has a whole tile's values, also at the raster's edge, valid until the next.
    /// </summary>
    public static IEnumerable<(CellWindow Tile, T[] Values)> Of<T>(string path)
        where T : unmanaged, System.Numerics.INumber<T>
    {
        GdalRuntime.Start();
        using var dataset = Native.GDALOpenEx(Path.GetFullPath(path), Native.OpenRaster, ["GTiff", null], null, null);
        var band = dataset.IsInvalid
            ? throw GdalRuntime.ReadError(path, VectorLayer.Remedy)
            : Native.GDALGetRasterBand(dataset, 1);
        ArgumentOutOfRangeException.ThrowIfNotEqual(Native.GDALGetRasterDataType(band), (int)CellTypes.Of<T>());
        Native.GDALGetBlockSize(band, out var width, out var height);
        var noData = Native.GDALGetRasterNoDataValue(band, out var hasNoData);
        var blank = hasNoData != 0 ? T.CreateTruncating(noData) : T.Zero;

        using var file = File.OpenHandle(path);
        var values = new T[width * height];
        byte[] blankBytes = [];
        byte[] Stored(int column, int row, long size)
        {
            var bytes = new byte[size];
            RandomAccess.Read(file, bytes, Tag(band, $"BLOCK_OFFSET_{column}_{row}"));
            return bytes;
        }

        var across = (Native.GDALGetRasterXSize(dataset) + width - 1) / width;
        var down = (Native.GDALGetRasterYSize(dataset) + height - 1) / height;
        for (var tile = 0; tile < across * down; tile++)
        {
            var (row, column) = Math.DivRem(tile, across);
            var size = Tag(band, $"BLOCK_SIZE_{column}_{row}");
            if (size == 0 || (size == blankBytes.Length && Stored(column, row, size).SequenceEqual(blankBytes)))
            {
                continue;
            }

            ReadTile(path, band, column, row, values);
            if (values.AsSpan().ContainsAnyExcept(blank))
            {
                yield return (new CellWindow(column * width, row * height, width, height), values);
            }
            else
            {
                blankBytes = Stored(column, row, size);
            }
        }
    }

    /// <summary>0 for a tile that is left out, as in files of earlier releases.</summary>
    private static long Tag(nint band, string name) =>
        Native.GDALGetMetadataItem(band, name, "TIFF") is not 0 and var text
            ? long.Parse(GdalText.Decode(text), CultureInfo.InvariantCulture)
            : 0;

    private static unsafe void ReadTile<T>(string path, nint band, int column, int row, T[] values)
        where T : unmanaged
    {
        fixed (T* buffer = values)
        {
            if (Native.GDALReadBlock(band, column, row, buffer) != 0)
            {
                throw GdalRuntime.ReadError(path, VectorLayer.Remedy);
            }
        }
    }
}
