using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Trees;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

/// <summary>Makes the grid of counts that adaptive sampling works on.</summary>
internal static class TreeCounting
{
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

        var counts = inside.Select(point => (MappedCounts.CellOf(grid, point.Shape.Coordinate.X, point.Shape.Coordinate.Y), point.Trees ?? 1));
        return new(map.Name, grid, map.Crs, new(grid.Rows, grid.Columns, counts));
    }
}
