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
        window = grid.WindowOf(polygon.EnvelopeInternal);
        if (window.IsEmpty)
        {
            return [];
        }

        if (shares.Length < window.Count)
        {
            shares = new double[window.Count];
        }

        var cells = shares.AsSpan(0, window.Count);
        cells.Clear();
        var steps = new Steps(cells, window.Columns);
        BoundaryWalk.Run(polygon, grid.Part(window), ref steps);
        for (var start = 0; start < cells.Length; start += window.Columns)
        {
            var share = 0.0;
            foreach (ref var cell in cells.Slice(start, window.Columns))
            {
                share += cell;
                cell = share < Rounding ? 0 : share > 1 - Rounding ? 1 : share;
            }
        }

        return cells;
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
