using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdsPipeline.Geo.Overlay;

namespace AdsPipeline.Geo.Grids;

/// <summary>
/// Adds outlines up into exact shares of cells. It keeps only the cells that a border crosses, so
/// time and memory grow with the perimeter and not with the grid. It belongs to one thread.
/// </summary>
internal sealed class CellTally(int columns, int rows)
{
    // Opposite sides of a polygon cancel only to rounding, and a cell outside must be exactly empty.
    private const double Rounding = 1e-10;

    private readonly Dictionary<long, Crossed> crossed = [];

    /// <param name="outline">In columns and rows. What lies off the grid is left out.</param>
    public void Add(Outline outline)
    {
        if (!outline.Box.Touches(new BoundingBox(0, 0, columns, rows)))
        {
            return;
        }

        var visitor = new Visitor(crossed, columns);
        foreach (ref readonly var border in outline.Borders)
        {
            visitor.Jump = border.Jump;
            BoundaryWalk.Edge(border.XBottom, border.Bottom, border.XTop, border.Top, 1, columns, rows, ref visitor);
        }

        visitor.Flush();
    }

    /// <summary>Gives what has been added, and starts afresh.</summary>
    public CellShares TakeShares()
    {
        long[] cells = [.. crossed.Keys];
        Array.Sort(cells);
        var runs = new List<CellRun>(cells.Length);
        var share = 0.0;
        var affected = 0.0;
        for (var i = 0; i < cells.Length; i++)
        {
            var row = (int)(cells[i] / columns);
            var column = (int)(cells[i] % columns);
            var cell = crossed[cells[i]];
            AddRun(runs, row, column, 1, share + cell.ShareHere, affected + cell.AffectedHere);

            var rowGoesOn = i + 1 < cells.Length && cells[i + 1] / columns == row;
            share = rowGoesOn ? share + cell.ShareBeyond : 0;
            affected = rowGoesOn ? affected + cell.AffectedBeyond : 0;
            if (rowGoesOn)
            {
                AddRun(runs, row, column + 1, (int)(cells[i + 1] - cells[i] - 1), share, affected);
            }
        }

        crossed.Clear();
        return new CellShares([.. runs]);
    }

    private static void AddRun(List<CellRun> runs, int row, int column, int count, double share, double affected)
    {
        if (count > 0 && share >= Rounding)
        {
            var whole = share > 1 - Rounding ? 1 : share;
            runs.Add(new CellRun(row, column, count, whole, affected < Rounding ? 0 : Math.Min(affected, whole)));
        }
    }

    /// <summary>What the borders in a cell add to its own shares, and to those of the rest of its row.</summary>
    private struct Crossed
    {
        public double ShareHere;
        public double AffectedHere;
        public double ShareBeyond;
        public double AffectedBeyond;
    }

    /// <summary>Successive pieces are mostly in one cell, so they are summed before the cell is looked up.</summary>
    private struct Visitor(Dictionary<long, Crossed> crossed, int columns) : IBoundaryVisitor
    {
        public Measures Jump;

        private long current = -1;
        private Crossed sums;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int column, int row, double offset, double height)
        {
            var cell = ((long)row * columns) + column;
            if (cell != current)
            {
                Flush();
                current = cell;
            }

            sums.ShareHere -= Jump.Footprint * height * (1 - offset);
            sums.AffectedHere -= Jump.Affected * height * (1 - offset);
            sums.ShareBeyond -= Jump.Footprint * height;
            sums.AffectedBeyond -= Jump.Affected * height;
        }

        public void Flush()
        {
            if (current >= 0)
            {
                ref var total = ref CollectionsMarshal.GetValueRefOrAddDefault(crossed, current, out _);
                total.ShareHere += sums.ShareHere;
                total.AffectedHere += sums.AffectedHere;
                total.ShareBeyond += sums.ShareBeyond;
                total.AffectedBeyond += sums.AffectedBeyond;
            }

            sums = default;
        }
    }
}
