using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>
/// A grid's cells gathered into square blocks, about five across the kernel. The map-wide test
/// must search the whole of every randomized surface, and a smoothed surface has no finer detail.
/// </summary>
internal sealed class BlockLattice
{
    /// <summary>Each row ends in this many blocks that have no cells.</summary>
    public const int SpareColumns = 8;

    private const double BlocksInRadius = 2.5;

    private readonly Tiling cells;

    public BlockLattice(Tiling cells, Kernel kernel)
    {
        this.cells = cells;
        Side = Math.Max(1, (int)(kernel.RadiusM / kernel.CellM / BlocksInRadius));
        Blocks = new(((cells.Columns + Side - 1) / Side) + SpareColumns, (cells.Rows + Side - 1) / Side);
        Kernel = new(kernel.Shape, kernel.RadiusM, kernel.CellM * Side);
    }

    /// <summary>In cells.</summary>
    public int Side { get; }

    public Tiling Blocks { get; }

    public int Count => Blocks.Columns * Blocks.Rows;

    /// <summary>The same kernel, on blocks.</summary>
    public Kernel Kernel { get; }

    public double BlockHa => Kernel.CellM * Kernel.CellM / 10_000;

    /// <summary>Both are counted row by row.</summary>
    public int BlockOf(int cell)
    {
        var (row, column) = Math.DivRem(cell, cells.Columns);
        return (row / Side * Blocks.Columns) + (column / Side);
    }

    /// <summary>
    /// A footprint on the blocks, with its anchor at a block's centre. Its shape there does not
    /// depend on where it lies, so the observed place is treated like any other.
    /// </summary>
    public Footprint Coarsen(Footprint footprint)
    {
        var anchorColumn = FloorToBlock(footprint.Column);
        var anchorRow = FloorToBlock(footprint.Row);
        var bounds = footprint.Bounds();
        var left = Offset(bounds.Left - footprint.Column);
        var top = Offset(bounds.Top - footprint.Row);
        var width = Offset(bounds.Right - 1 - footprint.Column) - left + 1;
        var height = Offset(bounds.Bottom - 1 - footprint.Row) - top + 1;
        if (width * height == 1)
        {
            return Footprint.Point(anchorColumn + 0.5, anchorRow + 0.5);
        }

        var shares = new double[width * height];
        foreach (var (column, row, share) in footprint.Cells)
        {
            var across = Offset(column - footprint.Column) - left;
            var down = Offset(row - footprint.Row) - top;
            shares[(down * width) + across] += share;
        }

        var blocks = new List<CellShare>();
        for (var index = 0; index < shares.Length; index++)
        {
            if (shares[index] > 0)
            {
                var (down, across) = Math.DivRem(index, width);
                blocks.Add(new(anchorColumn + left + across, anchorRow + top + down, shares[index]));
            }
        }

        return Footprint.Area(CollectionsMarshal.AsSpan(blocks));
    }

    /// <summary>Each block's sum of a band's risk, and its number of cells with any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float[] Sums, ushort[] Cells) Gather(RiskRuns risk, RiskBand band)
    {
        var sums = new float[Count];
        var counts = new ushort[Count];
        int[] blockInRow = [.. Enumerable.Range(0, cells.Columns).Select(column => column / Side)];
        for (var run = 0; run < risk.Count; run++)
        {
            var (row, column) = Math.DivRem(risk.FirstCellOf(run), cells.Columns);
            var firstBlock = row / Side * Blocks.Columns;
            foreach (var value in risk[run])
            {
                if (value > 0 && band.WeightOf(value) is > 0 and var weight)
                {
                    sums[firstBlock + blockInRow[column]] += (float)weight;
                    counts[firstBlock + blockInRow[column]]++;
                }

                if (++column == cells.Columns)
                {
                    column = 0;
                    firstBlock = ++row / Side * Blocks.Columns;
                }
            }
        }

        return (sums, counts);
    }

    /// <summary>Each block's kernel-weighted mean of those around it.</summary>
    public float[] Smooth(float[] values)
    {
        var smoothed = new float[Count];
        var total = Kernel.Centred.Sum();
        var columns = Blocks.Columns;
        foreach (var (index, weight) in Kernel.Centred.Index().Where(tap => tap.Item > 0))
        {
            var across = (index % Kernel.Width) - Kernel.Reach;
            var down = (index / Kernel.Width) - Kernel.Reach;
            var part = Blocks.Whole.Intersect(Blocks.Whole.Move(-across, -down));
            for (var row = part.Top; row < part.Bottom && !part.IsEmpty; row++)
            {
                var source = values.AsSpan(((row + down) * columns) + part.Left + across, part.Width);
                var sums = smoothed.AsSpan((row * columns) + part.Left, part.Width);
                TensorPrimitives.MultiplyAdd<float>(source, (float)(weight / total), sums, sums);
            }
        }

        return smoothed;
    }

    private int Offset(int cellsFromAnchor) => FloorToBlock(cellsFromAnchor + (Side / 2));

    private int FloorToBlock(int cell) => (cell >= 0 ? cell : cell - Side + 1) / Side;
}
