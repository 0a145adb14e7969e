using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using AdsPipeline.Statistics.HotSpots.MapWide;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>Hot cells joined by their sides, and the p-value of the whole.</summary>
internal sealed record Spot(CellPatch Ground, double PValue)
{
    public bool IsSignificant => PValue <= SpotTest.Level;
}

/// <summary>The cell test and the spot test of one agent in one year.</summary>
/// <param name="Spots">The largest first.</param>
/// <param name="Tested">The patches that reach a cell at risk.</param>
internal sealed record AgentTest(
    HotSpotResult Cells, List<Spot> Spots, List<DrawnPatch> Tested, double? ExpectedHotShare, int? RandomizationsNeeded)
{
    /// <summary>The result lasts until the arena takes its arrays back.</summary>
    public static AgentTest Run(
        List<DrawnPatch> drawn, Grid grid, BlockRisk risk, HotSpotOptions options,
        RandomSource random, ParallelOptions parallel, Arena arena)
    {
        var tested = drawn.FindAll(one => risk.Grid.IsReachedBy(one.Patch.Footprint, risk.Kernel));
        var patches = tested.ConvertAll(one => one.Patch);
        var cells = HotSpotTest.Run(
            patches.ConvertAll(patch => patch.Feature), risk.Kernel, risk.Grid, options, random, parallel, arena);
        var expected = ChanceShare.Of(patches, cells.Randomizer, risk, options);
        var grounds = LargestFirst(grid, cells.Hot);
        if (patches.Count < 2)
        {
            return new(cells, grounds.ConvertAll(ground => new Spot(ground, 1)), tested, expected, null);
        }

        var test = new SpotTest(patches, cells.Randomizer.Classes, risk, options, random.Fork("spots"), parallel, arena);
        var pValues = test.PValues(grounds.ConvertAll(ground => ground.Cells));
        var needed = options.Randomizations < SpotTest.LeastRandomizations
            ? new HotSpotOptions().Randomizations
            : test.Agreement().RandomizationsNeeded(options.Randomizations);
        return new(cells, [.. grounds.Zip(pValues, (ground, p) => new Spot(ground, p))], tested, expected, needed);
    }

    public static List<CellPatch> LargestFirst(Grid grid, TailResult? tail) =>
        [.. CellOutlines.Trace(grid, tail?.SignificantCells ?? []).OrderByDescending(patch => patch.Cells.Count)];
}
