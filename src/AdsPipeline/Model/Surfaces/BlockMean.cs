using System.Numerics;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Model.Surfaces;

/// <summary>Averages a fine grid over the squares of a coarser, aligned one. Unknown and missing cells count as zero.</summary>
internal sealed class BlockMean
{
    private readonly Grid coarse;
    private readonly int side;

    // Both in the fine grid's columns and rows: where the coarse grid lies, and the part of that which the fine grid has.
    private readonly CellWindow covered, shared;
    private readonly float[] means, columnSums;

    private BlockMean(Grid fine, Grid coarse)
    {
        (this.coarse, side) = (coarse, (int)Math.Round(coarse.CellSize / fine.CellSize));
        covered = fine.Locate(coarse) with { Columns = coarse.Columns * side, Rows = coarse.Rows * side };
        shared = covered.Intersect(fine.All);
        (means, columnSums) = (new float[coarse.All.Count], new float[shared.Columns]);
    }

    public static float[] OfSurface(Surface surface, Grid fine, Grid coarse)
    {
        var mean = new BlockMean(fine, coarse);
        for (var tile = 0; tile < surface.Tiles.Length; tile++)
        {
            if (surface.Tiles[tile] is { } values)
            {
                var box = surface.Tiling.Box(tile);
                mean.Add(new CellWindow(box.Left, box.Top, Tiling.Size, Tiling.Size), values);
            }
        }

        return mean.means;
    }

    /// <summary>Reads a tile at a time, so a national raster is never whole in memory.</summary>
    public static float[] OfRaster(string path, Grid coarse)
    {
        using var raster = RasterReader.Open(path);
        var mean = new BlockMean(raster.Grid!, coarse);
        foreach (var (tile, values) in StoredTiles.Of<float>(path))
        {
            mean.Add(tile, values);
        }

        return mean.means;
    }

    /// <summary>The share of each square that these cells, counted row by row on the fine grid, take up.</summary>
    public static float[] OfCells(IEnumerable<int> cells, Grid fine, Grid coarse)
    {
        var mean = new BlockMean(fine, coarse);
        foreach (var cell in cells)
        {
            var (row, column) = Math.DivRem(cell, fine.Columns);
            if (row >= mean.shared.Row && row < mean.shared.EndRow && column >= mean.shared.Column && column < mean.shared.EndColumn)
            {
                mean.means[mean.SquareOf(column, row)] += 1f / (mean.side * mean.side);
            }
        }

        return mean.means;
    }

    private int SquareOf(int column, int row) => coarse.All.IndexOf((column - covered.Column) / side, (row - covered.Row) / side);

    /// <summary>Rows are first summed column by column, which vectors do well, and only then across.</summary>
    private void Add(CellWindow window, ReadOnlySpan<float> values)
    {
        var part = window.Intersect(shared);
        var sums = columnSums.AsSpan(0, part.Columns);
        for (var row = part.Row; row < part.EndRow && !part.IsEmpty; row++)
        {
            AddDown(values.Slice(window.IndexOf(part.Column, row), part.Columns), sums);
            if ((row + 1 - covered.Row) % side == 0 || row + 1 == part.EndRow)
            {
                AddAcross(part.Column, row, sums);
                sums.Clear();
            }
        }
    }

    private static void AddDown(ReadOnlySpan<float> values, Span<float> sums)
    {
        var column = 0;
        for (; column <= values.Length - Vector<float>.Count; column += Vector<float>.Count)
        {
            var next = new Vector<float>(values[column..]);
            (new Vector<float>(sums[column..]) + Vector.AndNot(next, Vector.IsNaN(next))).CopyTo(sums[column..]);
        }

        for (; column < values.Length; column++)
        {
            sums[column] += float.IsNaN(values[column]) ? 0 : values[column];
        }
    }

    private void AddAcross(int firstColumn, int row, ReadOnlySpan<float> sums)
    {
        var (square, taken, weight) = (SquareOf(firstColumn, row), (firstColumn - covered.Column) % side, 1f / (side * side));
        for (var column = 0; column < sums.Length; square++, taken = 0)
        {
            var sum = 0f;
            for (var end = Math.Min(sums.Length, column + side - taken); column < end; column++)
            {
                sum += sums[column];
            }

            means[square] += sum * weight;
        }
    }
}
