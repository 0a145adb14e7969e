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

    // A whole number of runs of cells, and of a raster's tiles.
    private const int StripRows = 256;

    private BlockRisk? blocks;

    public bool IsOnPine => Basis is ConditionedOn.ModelledRisk or ConditionedOn.Susceptibility;

    /// <summary>False for a mere share of each cell, by which algorithm 4 cannot rank cells.</summary>
    public bool IsRisk => IsOnPine || Basis == ConditionedOn.SuppliedRaster;

    /// <summary>Made once: a run has one kernel. Null where no cell is at risk.</summary>
    public BlockRisk? OnBlocks(Kernel kernel) =>
        Risk is null ? null : LazyInitializer.EnsureInitialized(ref blocks, () => new(Risk, kernel));

    /// <param name="flown">Null if all the ground counts as flown.</param>
    public static Conditioning OnForest(string sharesPath, Func<Grid, float[]>? flown, Grid grid)
    {
        using var raster = RasterReader.Open(sharesPath);
        return new(grid, RiskOf(grid, raster, flown), ConditionedOn.ForestShare);
    }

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
        return RiskOf(grid, raster, ObservedArea.Shares(frame, survey)) is { } observed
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
        return ObservedArea.Shares(frame, survey) is { } shares
            ? new(grid, RiskOf(grid, null, shares), frame.StudyArea is null ? ConditionedOn.SurveyedArea : ConditionedOn.StudyArea)
            : new(data, RiskOf(data, null, null), ConditionedOn.DataExtent);
    }

    /// <summary>The product of a raster and the observed shares, a strip at a time. Either counts as 1 where it is null.</summary>
    private static RiskGrid? RiskOf(Grid grid, RasterReader? raster, Func<Grid, float[]>? observed)
    {
        var runs = new RiskRuns(grid.All.Count);
        var buffer = new float[Math.Min(StripRows, grid.Rows) * grid.Columns];
        foreach (var strip in grid.All.Strips(StripRows))
        {
            var values = buffer.AsSpan(0, strip.Count);
            if (raster is null)
            {
                values.Fill(1);
            }
            else
            {
                raster.Read(strip, values);
            }

            if (observed is not null)
            {
                TensorPrimitives.Multiply<float>(values, observed(grid.Part(strip)), values);
            }

            runs.Add(values);
        }

        return runs.CellsAtRisk > 0 ? new(runs, new Tiling(grid.Columns, grid.Rows)) : null;
    }
}
