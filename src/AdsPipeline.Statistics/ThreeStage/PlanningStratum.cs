namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>What an allocation needs to know of a stratum.</summary>
/// <param name="Total">Dead trees; 1 when the components are relative variances.</param>
/// <param name="FramePlots">N, the photo plots that could be taken; null for a frame too large to matter.</param>
/// <param name="PhotoCost">The cost of interpreting one photo plot.</param>
/// <param name="GroundCost">The cost of measuring one ground plot.</param>
public sealed record PlanningStratum(double Total, VarianceComponents Components, int? FramePlots, double PhotoCost, double GroundCost)
{
    /// <summary>Far above any survey, and it bounds the search.</summary>
    internal const int PlotLimit = 1_000_000;

    /// <summary>Two plots are the fewest that give a standard error.</summary>
    internal int FewestPlots => Math.Min(2, MostPlots);

    internal int MostPlots => Math.Min(FramePlots ?? PlotLimit, PlotLimit);

    internal StratumAllocation Allocate(int photoPlots, int subsampledPlots, int groundPlotsPerPhoto) => new(
        photoPlots,
        subsampledPlots,
        photoPlots * PhotoCost + (double)subsampledPlots * groundPlotsPerPhoto * GroundCost,
        Components.Variance(FramePlots, photoPlots, subsampledPlots, groundPlotsPerPhoto));

    internal void Validate()
    {
        double[] amounts = [Total, Components.Photo, Components.Subsample, Components.Ground, PhotoCost, GroundCost];
        if (amounts.Any(amount => !double.IsFinite(amount) || amount < 0) || PhotoCost == 0 || GroundCost == 0 || FramePlots < 1)
        {
            throw new ArgumentException("A stratum needs a total and components of zero or more, and costs and a frame above zero.");
        }
    }
}
