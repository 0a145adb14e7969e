using System.Numerics.Tensors;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Patterns.Risk;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using AdsPipeline.Statistics.HotSpots.MapWide;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>What a randomization follows. Unflown cells have no risk, and partly flown ones have their share of it.</summary>
/// <param name="Risk">Null where no cell is at risk.</param>
internal sealed record Conditioning(Grid Grid, RiskGrid? Risk, ConditionedOn Basis)
{
    public const string NoRiskObserved = "The risk is zero wherever the survey flew, so the test is not conditioned on it.";

    private BlockRisk? blocks;

    public bool IsOnPine => Basis is ConditionedOn.ModelledRisk or ConditionedOn.Susceptibility;

    /// <summary>False for a mere share of each cell, by which algorithm 4 cannot rank cells.</summary>
    public bool IsRisk => IsOnPine || Basis == ConditionedOn.SuppliedRaster;

    /// <summary>Made once: a run has one kernel. Null where no cell is at risk.</summary>
    public BlockRisk? OnBlocks(Kernel kernel) =>
        Risk is null ? null : LazyInitializer.EnsureInitialized(ref blocks, () => new(Risk, kernel));

    public static Conditioning OnForest(float[] forestShare, float[]? flownShare, Grid grid) =>
        new(grid, Restrict(forestShare, flownShare, grid), ConditionedOn.ForestShare);

    /// <summary>An agent's own risk; null, with the reason, if there is none in what was observed.</summary>
    public static (Conditioning? Conditioning, string? Note) OnRisk(RiskSurface risk, StudyFrame frame, SurveyYear survey)
    {
        if (risk.RasterPath is null)
        {
            return (null, risk.Note);
        }

        using var raster = RasterReader.Open(risk.RasterPath);
        var grid = raster.Grid!;
        var basis = risk.ConditionedOn switch
        {
            RiskBasis.ModelledRisk => ConditionedOn.ModelledRisk,
            RiskBasis.Susceptibility => ConditionedOn.Susceptibility,
            _ => ConditionedOn.SuppliedRaster,
        };
        return Restrict(raster.Read<float>(), ObservedArea.Share(frame, survey, grid), grid) is { } observed
            ? (new(grid, observed, basis), risk.Note)
            : (null, NoRiskObserved);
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
            ? new(grid, Restrict(share, null, grid), frame.StudyArea is null ? ConditionedOn.SurveyedArea : ConditionedOn.StudyArea)
            : new(data, new(ObservedArea.Rectangle(data, data), data.Columns), ConditionedOn.DataExtent);
    }

    /// <param name="share">Is overwritten.</param>
    private static RiskGrid? Restrict(float[] risk, float[]? share, Grid grid)
    {
        if (share is not null)
        {
            TensorPrimitives.Multiply<float>(risk, share, share);
        }

        return Array.Exists(share ?? risk, value => value > 0) ? new(share ?? risk, grid.Columns) : null;
    }
}
