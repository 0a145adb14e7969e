using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Tiff;

namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// Writes a tiled, compressed GeoTIFF. A tile that is never written is filled with the no-data value, or 0 without one,
/// because libtiff and most other readers refuse a file with tiles left out.
/// Write tiles in a fixed order, since the file's bytes depend on it. The file is whole only after <see cref="Complete"/>.
/// </summary>
internal sealed class GeoTiffWriter<T> : IDisposable
    where T : unmanaged, INumber<T>
{
    private readonly TileDeflater deflater = new();
    private readonly BinaryWriter file;
    private readonly TiffImage image;
    private readonly int tilesAcross;
    private readonly int tilesDown;
    private readonly T blank;
    private readonly T[] tile;

    // Asking the writer for its position would flush it.
    private long written = TiffFormat.LongestHeader;

    public GeoTiffWriter(string path, Grid grid, Crs? crs, IReadOnlyList<RasterBand> bands, double? noData = null, int tileSize = 256)
    {
        TileSize = tileSize;
        tile = new T[tileSize * tileSize];
        blank = T.CreateTruncating(noData ?? 0);
        tilesAcross = (grid.Columns + tileSize - 1) / tileSize;
        tilesDown = (grid.Rows + tileSize - 1) / tileSize;
        var header = new GeoTiffHeader(grid.GeoTransform, crs, CellTypes.Of<T>(), bands, noData, tileSize, BandsTogether: false);
        image = new TiffImage(header.Prepare(path), grid.Columns, grid.Rows, checked(tilesAcross * tilesDown * bands.Count));
        file = new BinaryWriter(File.Create(path, 1 << 16));
        file.Write(new byte[TiffFormat.LongestHeader]);
    }

    public int TileSize { get; }

    /// <param name="values">A whole tile, also at the raster's edge.</param>
    public void WriteTile(int tileColumn, int tileRow, ReadOnlySpan<T> values, int band = 1) =>
        WriteCompressed(tileColumn, tileRow, Compress(values), band);

    /// <summary>A whole tile as it is stored, valid until the next call.</summary>
    public ReadOnlySpan<byte> Compress(ReadOnlySpan<T> values) =>
        deflater.Compress(MemoryMarshal.AsBytes(values[..tile.Length]), Unsafe.SizeOf<T>(), TileSize);

    /// <param name="compressed">From <see cref="Compress"/> of any writer with the same type and tiles. Empty for a blank tile.</param>
    public void WriteCompressed(int tileColumn, int tileRow, ReadOnlySpan<byte> compressed, int band = 1)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)tileColumn, (uint)tilesAcross);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)tileRow, (uint)tilesDown);
        Store(((((band - 1) * tilesDown) + tileRow) * tilesAcross) + tileColumn, compressed);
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
        Array.Fill(tile, blank);
        var compressedBlank = Compress(tile);
        for (var index = 0; index < image.Sizes.Length; index++)
        {
            if (image.Sizes[index] == 0)
            {
                Store(index, compressedBlank);
            }
        }

        TiffFormat.Align(file);
        var directory = file.BaseStream.Position;
        var format = TiffFormat.For(directory);
        image.WriteDirectory(file, format, isLast: true);
        file.BaseStream.Position = 0;
        format.WriteHeader(file, directory);
        file.Dispose();
    }

    public void Dispose() => file.Dispose();

    private void Store(int index, ReadOnlySpan<byte> compressed)
    {
        image.Offsets[index] = written;
        image.Sizes[index] = (uint)compressed.Length;
        file.Write(compressed);
        written += compressed.Length;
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
