using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Grids;

/// <summary>The exact share of each cell that a valid polygon covers. An instance reuses its buffer, so it belongs to one thread.</summary>
internal sealed class CellCoverage(Grid grid)
{
    // Opposite sides of a polygon cancel only to rounding, and a cell outside must be exactly empty.
    private const double Rounding = 1e-11;

    private double[] shares = [];

    /// <summary>Shares for the cells of <paramref name="window"/>, valid until the next call. What lies off the grid is left out.</summary>
    public ReadOnlySpan<double> Of(Geometry polygon, out CellWindow window)
    {
        var cells = Clear(polygon.EnvelopeInternal, out window);
        if (!cells.IsEmpty)
        {
            var steps = new Steps(cells, window.Columns);
            BoundaryWalk.Run(polygon, grid.Part(window), ref steps);
        }

        return SumRows(cells, window);
    }

    /// <summary>The same for one closed ring, given as the x and y of each vertex in turn.</summary>
    public ReadOnlySpan<double> Of(ReadOnlySpan<double> ordinates, Envelope box, out CellWindow window)
    {
        var cells = Clear(box, out window);
        if (!cells.IsEmpty)
        {
            var steps = new Steps(cells, window.Columns);
            BoundaryWalk.Run(ordinates, grid.Part(window), ref steps);
        }

        return SumRows(cells, window);
    }

    /// <summary>Each cell's share under polygons that do not overlap, for the whole grid.</summary>
    public float[] OfAll(IEnumerable<Geometry> polygons)
    {
        var total = new float[grid.All.Count];
        foreach (var polygon in polygons)
        {
            var cells = Of(polygon, out var window);
            for (var row = 0; row < window.Rows && !cells.IsEmpty; row++)
            {
                var target = total.AsSpan(grid.All.IndexOf(window.Column, window.Row + row), window.Columns);
                for (var column = 0; column < target.Length; column++)
                {
                    target[column] = Math.Min(1, target[column] + (float)cells[(row * window.Columns) + column]);
                }
            }
        }

        return total;
    }

    private static Span<double> SumRows(Span<double> steps, CellWindow window)
    {
        for (var start = 0; start < steps.Length; start += window.Columns)
        {
            var share = 0.0;
            foreach (ref var cell in steps.Slice(start, window.Columns))
            {
                share += cell;
                cell = share < Rounding ? 0 : share > 1 - Rounding ? 1 : share;
            }
        }

        return steps;
    }

    private Span<double> Clear(Envelope box, out CellWindow window)
    {
        window = grid.WindowOf(box);
        var count = window.IsEmpty ? 0 : window.Count;
        shares = shares.Length < count ? new double[count] : shares;
        Array.Clear(shares, 0, count);
        return shares.AsSpan(0, count);
    }

    /// <summary>Records how the share changes from each cell to the next one east.</summary>
    private readonly ref struct Steps(Span<double> cells, int columns) : IBoundaryVisitor
    {
        private readonly Span<double> cells = cells;

        public void Visit(int column, int row, double offset, double height)
        {
            cells[(row * columns) + column] -= height * (1 - offset);
            if (column + 1 < columns)
            {
                cells[(row * columns) + column + 1] -= height * offset;
            }
        }
    }
}
