using AdsPipeline.Engine;
using AdsPipeline.Engine.Compression;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Coverage;

/// <summary>The ground that there is to map, as an input of later units.</summary>
internal sealed class FrameGround(UnitResult result) : IUnitInput
{
    public const string UnitName = "ground";

    private const string SharesFile = "shares.zlib";
    private const string GridValue = "grid";

    public string Label => "the ground to map";

    public string Hash => result.Hash;

    public bool IsStale => result.IsStale;

    public static void Write(UnitContext unit, StudyFrame study, ForestMask? forest, SamplingFrame frame)
    {
        var axes = frame.Axes()!;
        var grid = GroundGrid.GridFor(study.Extent, axes.Min(axis => axis.Width));
        var shares = forest?.Share(grid, unit.Parallel)
            ?? (study.StudyArea is { } area ? new CellCoverage(grid).OfAll([area]) : null);
        unit.Set(GridValue, grid);
        if (shares is null)
        {
            return;
        }

        Zlib.Save<float>(unit.File(SharesFile), shares);
        var ground = new GroundGrid(grid, shares);
        var stretches = axes.Select(axis => ForestEnds.Of(axis, ground));
        unit.Write(frame.Ids.Zip(stretches, (id, stretch) => new TransectEnds(id, stretch.FromKm, stretch.ToKm)));
    }

    /// <summary>Empty without forest cover or a study area.</summary>
    public List<TransectEnds> Ends() => result.Rows<TransectEnds>();

    public GroundGrid Cells()
    {
        var grid = result.Get<Grid>(GridValue);
        var shares = result.File(SharesFile) is { } path
            ? Zlib.Load<float>(path)
            : [.. Enumerable.Repeat(1f, grid.All.Count)];
        return new GroundGrid(grid, shares);
    }

    /// <summary>
    /// The share of each transect's forest that was flown. Surveyed areas often leave out treeless land, so the share of
    /// the strip's own area would make a whole survey look like a part of one.
    /// </summary>
    /// <param name="areaShares">The flown share of each strip's area.</param>
    public double[] FlownShares(SurveyYear survey, SamplingFrame frame, double[] areaShares)
    {
        if (result.File(SharesFile) is null || areaShares.All(share => share is 0 or 1))
        {
            return areaShares;
        }

        // In a cell that both outlines cross, the flown part is taken to be the forested part.
        var ground = Cells();
        var flown = survey.SurveyedShare(ground.Grid)!;
        var ranks = ground.Ranks(frame);
        var shares = ground.MeanByRank(ranks, frame.Ids.Length, cell => Math.Min(1, flown[cell] / ground.Shares[cell]));
        return [.. shares.Zip(areaShares, (share, ofArea) => ofArea is 0 or 1 || double.IsNaN(share) ? ofArea : share)];
    }
}
