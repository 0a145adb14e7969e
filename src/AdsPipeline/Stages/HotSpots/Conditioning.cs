using System.Numerics.Tensors;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Stages.Density;
using AdsPipeline.Stages.Frame;
using AdsPipeline.Stages.Ingest;
using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Stages.HotSpots;

/// <summary>What a randomization follows. Unflown cells have no risk, and partly flown ones have their share of it.</summary>
/// <param name="Risk">Null where no cell is at risk.</param>
/// <param name="IsRisk">False for a mere share of each cell, by which algorithm 4 cannot rank cells.</param>
internal sealed record Conditioning(Grid Grid, RiskGrid? Risk, string Name, bool IsRisk = false)
{
    public static Conditioning OnForest(float[] forestShare, SurveyYear? survey, Grid grid) =>
        new(grid, Restrict(forestShare, survey?.SurveyedShare(grid), grid), "forest_share");

    public static Conditioning OnRaster(string path, string name, StudyFrame frame, SurveyYear survey, Grid grid)
    {
        using var raster = RasterReader.Open(path);
        return new(grid, Restrict(raster.Read<float>(), ObservedArea.Share(frame, survey, grid), grid), name, IsRisk: true);
    }

    /// <param name="data">The box around the year's features.</param>
    public static Conditioning OnArea(StudyFrame frame, SurveyYear survey, Grid data)
    {
        var extent = frame.Extent;
        if (frame.StudyArea is null)
        {
            extent.ExpandToInclude(data.Extent);
        }

        var grid = Grid.Covering(extent, data.CellSize);
        return ObservedArea.Share(frame, survey, grid) is { } share
            ? new(grid, Restrict(share, null, grid), frame.StudyArea is null ? "surveyed_area" : "study_area")
            : new(data, new(ObservedArea.Rectangle(data, data), data.Columns), "data_extent");
    }

    /// <param name="share">Is overwritten.</param>
    private static RiskGrid? Restrict(float[] risk, float[]? share, Grid grid)
    {
        if (share is not null)
        {
            TensorPrimitives.Multiply<float>(risk, share, share);
        }

        return TensorPrimitives.MaxNumber<float>(share ?? risk) > 0 ? new(share ?? risk, grid.Columns) : null;
    }
}
