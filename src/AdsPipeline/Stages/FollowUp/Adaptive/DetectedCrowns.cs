using System.Collections;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Trees;
using AdsPipeline.Stages.FollowUp.Crowns;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Statistics.Adaptive;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

/// <summary>
/// The red crowns of one year's images, from the crowns stage. Cells that no image covers are outside the surveyed land.
/// </summary>
internal static class DetectedCrowns
{
    public static (MappedCounts Counts, int? Year) Read(PlanContext plan, AdaptiveSettings settings)
    {
        var ownSide = plan.CrownCellM();
        if (settings.CellM < ownSide)
        {
            throw plan.Config.Error(
                "adaptive.cell_m", $"is smaller than the {ownSide} m cells in which crowns are counted. Set crowns.cell_m too.");
        }

        var all = plan.Rows<CrownCountRow>();
        var year = settings.Year ?? all.Max(cell => cell.Year);
        var cells = all.FindAll(cell => cell.Year == year && settings.Box?.Contains(cell.X, cell.Y) != false);
        if (cells.Count == 0)
        {
            throw plan.Config.Error(
                "adaptive", "no image in crowns.images has this `year` and `extent`. To count survey points, name an `agent`.");
        }

        var grid = Grid.Covering(TreeMap.Around(cells.Select(cell => new Point(cell.X, cell.Y))), settings.CellM ?? ownSide);
        if (grid.CellCount > RasterCounts.MostCells)
        {
            throw plan.Config.Error("adaptive", "the images lie too far apart for one grid. Choose among them with `extent`.");
        }

        var outside = new BitArray((int)grid.CellCount, true);
        var counts = cells.ConvertAll(cell => (Cell: MappedCounts.CellOf(grid, cell.X, cell.Y), Red: (double)cell.RedCrowns));
        counts.ForEach(count => outside[(count.Cell.Strip * grid.Columns) + count.Cell.Column] = false);
        return (new("The crowns' grid", grid, plan.Crs(), new CountGrid(grid.Rows, grid.Columns, counts, outside)), year);
    }
}
