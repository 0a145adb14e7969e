using AdsPipeline.Configuration;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Sources;
using AdsPipeline.Statistics.Adaptive;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Adaptive;

/// <summary>A grid of counts with its place on the map. Strips count from the south, and the grid's rows from the north.</summary>
internal sealed record MappedCounts(string Name, Grid Grid, Crs? Crs, CountGrid Counts)
{
    /// <summary>Null without a coordinate system, or in one that is not true to area.</summary>
    public double? CellM =>
        Crs is { IsProjected: true } && Math.Abs(Projections.WorstAreaScale(Crs, Grid.Extent) - 1) <= TreeMapFile.AreaTolerance
            ? Grid.CellSize * Crs.MetresPerUnit
            : null;

    public static MappedCounts Read(OpenSource source, AdaptiveSettings settings, Agent? agent, Action<string> warn)
    {
        if (source.Rasters.Count == 0)
        {
            return Of(new TreeMapFile(source, agent, settings.Year, warn).Read(), settings, warn);
        }

        return settings is { Agent: null, Year: null, Extent.Count: 0 }
            ? RasterCounts.Read(source.Raster(), source.File.Settings.Crs, settings.CellM)
            : throw new InputException($"{source.File.Name}: is a raster, which has no agent, year or extent to choose. Leave those out.");
    }

    /// <summary>
    /// Counts the points. Polygons are left out: spreading their trees evenly would invent the clusters that the design relies on.
    /// </summary>
    public static MappedCounts Of(TreeMap map, AdaptiveSettings settings, Action<string> warn)
    {
        var points = map.Features.Where(feature => feature.Shape is Point).ToList();
        var extent = settings.Box ?? map.Extent;
        if (map.Extent.IsNull)
        {
            throw new InputException(
                $"{map.Name}: has no points. Adaptive sampling needs points with tree counts, crowns, or a raster of counts.");
        }

        var grid = Grid.Covering(extent, settings.CellM ?? AdaptiveSettings.DefaultCellM);
        var inside = points.FindAll(point => extent.Contains(point.Shape.Coordinate));
        void WarnOf(int count, string what)
        {
            if (count > 0)
            {
                warn($"{map.Name}: {what}: {count:N0}.");
            }
        }

        WarnOf(map.Features.Count - points.Count, "polygons left out of the count grid, which takes only points");
        WarnOf(points.Count - inside.Count, "points left out because they lie outside the extent");
        WarnOf(inside.Count(point => point.Trees is null), "points without a tree count, each taken as one tree");

        var counts = inside.Select(point => (CellOf(grid, point.Shape.Coordinate.X, point.Shape.Coordinate.Y), point.Trees ?? 1));
        return new(map.Name, grid, map.Crs, new(grid.Rows, grid.Columns, counts));
    }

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
