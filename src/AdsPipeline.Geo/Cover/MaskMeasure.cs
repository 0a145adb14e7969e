using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Cover;

/// <summary>
/// One block of a mask, packed into bits with running counts, so that the marked cells west of any place are one look-up.
/// Cells that a boundary cuts are shared by area. An instance belongs to one thread.
/// </summary>
internal sealed class MaskMeasure
{
    private const int WordBits = 32;

    private (uint Bits, int Before)[] words = [];
    private int wordsPerRow;
    private Grid block = new(0, 0, 1, 0, 0);

    /// <summary>The marked cells in the block.</summary>
    public long Marked { get; private set; }

    /// <param name="mask">0 or 1 for each cell, row by row.</param>
    public void Load(Grid grid, ReadOnlySpan<byte> mask)
    {
        (block, wordsPerRow, Marked) = (grid, (grid.Columns / WordBits) + 1, 0);
        if (words.Length < wordsPerRow * grid.Rows)
        {
            words = new (uint, int)[wordsPerRow * grid.Rows];
        }

        Span<byte> padded = stackalloc byte[WordBits];
        for (var row = 0; row < grid.Rows; row++)
        {
            var cells = mask.Slice(row * grid.Columns, grid.Columns);
            padded.Clear();
            cells[((wordsPerRow - 1) * WordBits)..].CopyTo(padded);
            var before = 0;
            for (var word = 0; word < wordsPerRow; word++)
            {
                var bytes = MemoryMarshal.Read<Vector256<byte>>(word < wordsPerRow - 1 ? cells[(word * WordBits)..] : padded);
                var bits = ~Vector256.Equals(bytes, Vector256<byte>.Zero).ExtractMostSignificantBits();
                words[(row * wordsPerRow) + word] = (bits, before);
                before += BitOperations.PopCount(bits);
            }

            Marked += before;
        }
    }

    /// <summary>The marked area inside a valid polygon, in square metres.</summary>
    public double AreaWithin(Geometry polygon)
    {
        var sum = new Sum(this);
        BoundaryWalk.Run(polygon, block, ref sum);
        return sum.Cells * block.CellSize * block.CellSize;
    }

    /// <summary>Adds the marked share of each cell of another grid, which need not line up with this one.</summary>
    public void AddShares(Grid coarse, Span<float> shares)
    {
        var window = coarse.WindowOf(block.Extent);
        var scale = coarse.CellSize / block.CellSize;
        var sides = new (int Column, double Offset)[window.Columns + 1];
        for (var i = 0; i < sides.Length; i++)
        {
            var x = Math.Clamp((coarse.West + ((window.Column + i) * coarse.CellSize) - block.West) / block.CellSize, 0, block.Columns);
            sides[i] = ((int)x, x - (int)x);
        }

        var sums = new double[window.Columns];
        for (var target = window.Row; target < window.EndRow; target++)
        {
            Array.Clear(sums);
            var top = (block.North - coarse.North + (target * coarse.CellSize)) / block.CellSize;
            var end = Math.Min((block.North - coarse.North + ((target + 1) * coarse.CellSize)) / block.CellSize, block.Rows);
            for (var y = Math.Max(top, 0); y < end; y = Math.Floor(y) + 1)
            {
                double height = Math.Min(Math.Floor(y) + 1, end) - y, west = MarkedWestOf(sides[0].Column, (int)y, sides[0].Offset);
                for (var i = 0; i < sums.Length; i++)
                {
                    var east = MarkedWestOf(sides[i + 1].Column, (int)y, sides[i + 1].Offset);
                    (sums[i], west) = (sums[i] + (height * (east - west)), east);
                }
            }

            var cells = shares.Slice(coarse.All.IndexOf(window.Column, target), window.Columns);
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = Math.Min(1, cells[i] + (float)(sums[i] / (scale * scale)));
            }
        }
    }

    private double MarkedWestOf(int column, int row, double offset)
    {
        var (bits, before) = words[(row * wordsPerRow) + (column >> 5)];
        return before + BitOperations.PopCount(bits & ((1u << column) - 1)) + (offset * (int)((bits >> column) & 1));
    }

    private struct Sum(MaskMeasure mask) : IBoundaryVisitor
    {
        public double Cells { get; private set; }

        public void Visit(int column, int row, double offset, double height) => Cells += height * mask.MarkedWestOf(column, row, offset);
    }
}
