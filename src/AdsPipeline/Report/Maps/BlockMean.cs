using System.Numerics;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Report.Maps;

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

    public static float[] Of(ReadOnlySpan<float> values, Grid fine, Grid coarse)
    {
        var mean = new BlockMean(fine, coarse);
        for (var row = mean.shared.Row; row < mean.shared.EndRow && !mean.shared.IsEmpty; row++)
        {
            mean.Add(row, values.Slice(fine.All.IndexOf(mean.shared.Column, row), mean.shared.Columns));
        }

        return mean.means;
    }

    /// <summary>Reads a row of tiles at a time, so a national raster is never whole in memory.</summary>
    public static float[] OfRaster(string path, Grid coarse)
    {
        using var raster = RasterReader.Open(path);
        var mean = new BlockMean(raster.Grid!, coarse);
        var values = new float[mean.shared.Columns * Tiling.Size];
        for (var top = 0; top < raster.Rows; top += Tiling.Size)
        {
            if (mean.shared.Intersect(new(0, top, raster.Columns, Tiling.Size)) is { IsEmpty: false } band)
            {
                raster.Read<float>(band, values);
                for (var row = 0; row < band.Rows; row++)
                {
                    mean.Add(band.Row + row, values.AsSpan(row * band.Columns, band.Columns));
                }
            }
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
    private void Add(int row, ReadOnlySpan<float> values)
    {
        var column = 0;
        for (; column <= values.Length - Vector<float>.Count; column += Vector<float>.Count)
        {
            var next = new Vector<float>(values[column..]);
            (new Vector<float>(columnSums, column) + Vector.AndNot(next, Vector.IsNaN(next))).CopyTo(columnSums, column);
        }

        for (; column < values.Length; column++)
        {
            columnSums[column] += float.IsNaN(values[column]) ? 0 : values[column];
        }

        if ((row + 1 - covered.Row) % side == 0 || row + 1 == shared.EndRow)
        {
            AddAcross(row);
        }
    }

    private void AddAcross(int row)
    {
        var (square, taken, weight) = (SquareOf(shared.Column, row), (shared.Column - covered.Column) % side, 1f / (side * side));
        for (var column = 0; column < columnSums.Length; square++, taken = 0)
        {
            var sum = 0f;
            for (var end = Math.Min(columnSums.Length, column + side - taken); column < end; column++)
            {
                sum += columnSums[column];
            }

            means[square] = sum * weight;
        }

        Array.Clear(columnSums);
    }
}
