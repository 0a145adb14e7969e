using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Adaptive;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Trees;

/// <summary>A grid of counts with its place on the map. Strips count from the south, and the grid's rows from the north.</summary>
internal sealed record MappedCounts(string Name, Grid Grid, Crs? Crs, CountGrid Counts)
{
    public const double AreaTolerance = 0.02;

    /// <summary>Null without a coordinate system, or in one that is not true to area.</summary>
    public double? CellM =>
        Crs is { IsProjected: true } && Math.Abs(Projections.WorstAreaScale(Crs, Grid.Extent) - 1) <= AreaTolerance
            ? Grid.CellSize * Crs.MetresPerUnit
            : null;

    /// <summary>A point on the grid's east or south edge belongs to the last cell.</summary>
    public static GridCell CellOf(Grid grid, double x, double y) =>
        new(grid.Rows - 1 - Math.Clamp(grid.RowOf(y), 0, grid.Rows - 1), Math.Clamp(grid.ColumnOf(x), 0, grid.Columns - 1));

    public Geometry Shape(GridCell cell, int columns = 1) =>
        Wkb.Factory.ToGeometry(Grid.Part(new(cell.Column, Grid.Rows - 1 - cell.Strip, columns, 1)).Extent);

    public Polygon Outline(Network network)
    {
        var west = network.Cells.Min(cell => cell.Column);
        var columns = network.Cells.Max(cell => cell.Column) - west + 1;
        var part = Grid.Part(new(west, Grid.Rows - 1 - network.Span.Last, columns, network.Span.Width));
        var cells = network.Cells.Select(cell => ((network.Span.Last - cell.Strip) * columns) + cell.Column - west);
        return CellOutlines.Trace(part, cells)[0].Outline;
    }
}
