using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Areas;
using AdsPipeline.Statistics.Trends;

namespace AdsPipeline.Stages.Patterns.CellTrends;

/// <summary>Writes one agent's trend classes, or the reason that it has none.</summary>
/// <param name="project">The system in which areas are measured.</param>
internal sealed class AgentTrends(string agent, IReadOnlyList<YearCells> years, RasterGrid grid, Crs project, CellTrendSettings settings)
{
    private const int CellsAtOnce = 4096;

    private readonly string tooSeldom = $"Flown in fewer than {settings.MinSurveys} surveys.";

    public CellTrendSummary Write(UnitContext unit)
    {
        var stack = new ShareStack(agent, years, grid.All);
        var moments = stack.Moments();
        var reason = Obstacle(moments);
        var tiles = reason is null ? Classify(stack, moments, unit.Parallel) : [];
        var cells = tiles.SelectMany(tile => tile);
        if (reason is null && !cells.Any(cell => cell.Class is not null))
        {
            reason = $"No damaged cell was flown in {settings.MinSurveys} surveys or more.";
        }

        var summary = Summary(cells, stack, reason);
        unit.Write(new CountedRows<CellTrend>(tiles.Sum(tile => tile.Length), Rows(cells, unit.Cancellation)));
        unit.Write([summary]);
        return summary;
    }

    private string? Obstacle(StackMoments moments) =>
        years.Count < settings.MinSurveys
            ? $"A trend needs {settings.MinSurveys} surveys, and there {(years.Count == 1 ? "is 1" : $"are {years.Count}")}."
        : moments.Sum == 0 ? "No survey mapped any damage with an area."
        : !moments.Varies ? "Every cell has the same damage in every survey."
        : null;

    private ClassedCell[][] Classify(ShareStack stack, StackMoments moments, ParallelOptions parallel)
    {
        var giStar = new SpaceTimeGiStar(moments, settings.ReachCells);
        CellWindow[] tiles = [.. grid.All.Blocks(TileTrends.Side)];
        var cells = new ClassedCell[tiles.Length][];
        Parallel.For(
            0,
            tiles.Length,
            parallel,
            () => new TileTrends(stack, giStar, settings),
            (tile, _, trends) =>
            {
                cells[tile] = trends.Of(tiles[tile]);
                return trends;
            },
            _ => { });
        return cells;
    }

    private IEnumerable<CellTrend> Rows(IEnumerable<ClassedCell> all, CancellationToken cancellation)
    {
        foreach (var cells in all.Chunk(CellsAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            var longitudes = Array.ConvertAll(cells, cell => grid.CentreX(cell.Column));
            var latitudes = Array.ConvertAll(cells, cell => grid.CentreY(cell.Row));
            Reprojection.Between(grid.Crs, Crs.Wgs84).Apply(longitudes, latitudes);
            foreach (var (index, cell) in cells.Index())
            {
                yield return new(
                    agent, grid.CentreX(cell.Column), grid.CentreY(cell.Row), Math.IEEERemainder(longitudes[index], 360), latitudes[index],
                    cell.Class, cell.GiZ, cell.TrendZ, cell.Surveys, cell.HotSurveys, years[cell.Last].Year,
                    cell.LastHot is { } lastHot ? years[lastHot].Year : null, cell.Class is null ? tooSeldom : null);
            }
        }
    }

    private CellTrendSummary Summary(IEnumerable<ClassedCell> cells, ShareStack stack, string? reason)
    {
        var hectares = new double[Enum.GetValues<Group>().Length];
        foreach (var some in cells.Chunk(CellsAtOnce))
        {
            var areas = grid.CellAreas(project, Array.ConvertAll(some, cell => (cell.Column, cell.Row)));
            for (var index = 0; index < some.Length; index++)
            {
                hectares[(int)GroupOf(some[index])] += areas[index] / Units.SquareMetresPerHectare;
            }
        }

        double? Of(Group group) => reason is null ? hectares[(int)group] : null;
        var cellM = Math.Sqrt(grid.CellAreas(project, [(grid.Columns / 2, grid.Rows / 2)])[0]);
        return new(
            agent, years.Count, years[0].Year, years[^1].Year, cellM, stack.AssumesAllFlown, reason,
            Of(Group.Emerging), Of(Group.Persistent), Of(Group.Recurring), Of(Group.Fading), Of(Group.FormerlyHot), Of(Group.Unclassed));
    }

    private Group GroupOf(ClassedCell cell) => cell.Last < years.Count - 1 ? Group.Unclassed : cell.Class switch
    {
        null => Group.Unclassed,
        TrendClass.New or TrendClass.Consecutive or TrendClass.Intensifying => Group.Emerging,
        TrendClass.Persistent => Group.Persistent,
        TrendClass.Sporadic or TrendClass.Oscillating => Group.Recurring,
        TrendClass.Diminishing or TrendClass.Historical => Group.Fading,
        _ => cell.HotSurveys > 0 ? Group.FormerlyHot : Group.NeverHot,
    };

    private enum Group
    {
        Emerging,
        Persistent,
        Recurring,
        Fading,
        FormerlyHot,
        NeverHot,
        Unclassed,
    }
}
