using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Tiff;

namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// Compresses a raster's tiles and those of its overviews. An overview's tile is made from the four
/// under it as they are compressed, so only one tile of each level is ever held uncompressed.
/// </summary>
internal sealed class TilePyramid<T>(CloudGeoTiff raster, WindowValues<T> values, CancellationToken cancellation)
    where T : unmanaged, INumber<T>
{
    private const int Size = CloudGeoTiff.TileSize;
    private const int WidestWithoutOverview = 512;

    private readonly TileDeflater deflater = new();
    private readonly List<CompressedImage> levels = [];
    private readonly int bands = raster.Bands.Count;
    private readonly T noData = T.CreateTruncating(raster.NoData);

    /// <summary>The full image, and then its overviews.</summary>
    public List<CompressedImage> Compress()
    {
        AddLevel(raster.Grid.Columns, raster.Grid.Rows);
        while (Math.Max(levels[^1].Columns, levels[^1].Rows) > WidestWithoutOverview)
        {
            AddLevel((levels[^1].Columns + 1) / 2, (levels[^1].Rows + 1) / 2);
        }

        foreach (var window in Whole(levels[^1]).Blocks(Size))
        {
            MakeTile(levels.Count - 1, window, above: []);
        }

        return levels;
    }

    private static CellWindow Whole(CompressedImage level) => new(0, 0, level.Columns, level.Rows);

    private static int TilesAlong(int cells) => (cells + Size - 1) / Size;

    private void AddLevel(int columns, int rows) =>
        levels.Add(new(columns, rows, new byte[checked(TilesAlong(columns) * TilesAlong(rows))][]));

    /// <param name="above">The tile of the next overview, of which this fills a quarter; empty if there is none.</param>
    private void MakeTile(int level, CellWindow window, Span<T> above)
    {
        cancellation.ThrowIfCancellationRequested();
        var rented = ArrayPool<T>.Shared.Rent(Size * Size * bands);
        var tile = rented.AsSpan(0, Size * Size * bands);
        tile.Fill(noData);
        if (level == 0)
        {
            Interleave(values(window), window, tile);
        }
        else
        {
            var under = new CellWindow(2 * window.Column, 2 * window.Row, 2 * Size, 2 * Size);
            foreach (var quarter in under.Intersect(Whole(levels[level - 1])).Blocks(Size))
            {
                MakeTile(level - 1, quarter, tile);
            }
        }

        var index = (window.Row / Size * TilesAlong(levels[level].Columns)) + (window.Column / Size);
        levels[level].Tiles[index] = deflater.Compress(MemoryMarshal.AsBytes(tile), bands * Unsafe.SizeOf<T>(), Size).ToArray();
        if (!above.IsEmpty)
        {
            Halve(tile, window, above);
        }

        ArrayPool<T>.Shared.Return(rented);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interleave(T[][] byBand, CellWindow window, Span<T> tile)
    {
        for (var band = 0; band < bands; band++)
        {
            for (var row = 0; row < window.Rows; row++)
            {
                var place = (row * Size * bands) + band;
                foreach (var value in byBand[band].AsSpan(row * window.Columns, window.Columns))
                {
                    tile[place] = value;
                    place += bands;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Halve(ReadOnlySpan<T> tile, CellWindow window, Span<T> above)
    {
        var stride = Size * bands;
        var averages = raster.Overviews == Resampling.Average;
        for (var row = 0; row < window.Rows; row += 2)
        {
            var upper = tile.Slice(row * stride, stride);
            var lower = tile.Slice((row + 1) * stride, stride);
            var target = above.Slice(((window.Row + row) / 2 % Size * stride) + (window.Column / 2 % Size * bands), stride / 2);
            if (IsAllOneValue(tile.Slice(row * stride, 2 * stride)))
            {
                target.Fill(upper[0]);
                continue;
            }

            for (var cell = 0; cell < target.Length; cell += bands)
            {
                for (var band = 0; band < bands; band++)
                {
                    var west = (2 * cell) + band;
                    var east = west + bands;
                    target[cell + band] = averages ? Mean([upper[west], upper[east], lower[west], lower[east]]) : upper[west];
                }
            }
        }
    }

    private static bool IsAllOneValue(ReadOnlySpan<T> cells) =>
        MemoryMarshal.AsBytes(cells[1..]).SequenceEqual(MemoryMarshal.AsBytes(cells[..^1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Mean(ReadOnlySpan<T> cells)
    {
        var sum = 0.0;
        var known = 0;
        foreach (var cell in cells)
        {
            if (!T.IsNaN(cell) && cell != noData)
            {
                sum += double.CreateTruncating(cell);
                known++;
            }
        }

        return known == 0 ? noData : T.CreateTruncating(sum / known);
    }
}
