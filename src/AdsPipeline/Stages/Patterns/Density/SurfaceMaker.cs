using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>Makes surfaces with one kernel on one grid.</summary>
/// <param name="observed">Each cell's share in the observed area; null for no edge correction.</param>
internal sealed class SurfaceMaker(Grid grid, Kernel kernel, float[]? observed, ParallelOptions parallel)
{
    private readonly EdgeCorrection? edges = observed is null ? null : new(observed, grid.Columns, kernel);

    public Grid Grid => grid;

    public Kernel Kernel => kernel;

    public Surface Uncorrected(IReadOnlyList<WeightedFeature> features, Arena arena) =>
        DensityEstimator.Estimate(features, kernel, grid.Columns, grid.Rows, parallel, arena);

    public void CorrectEdges(Surface surface) => edges?.Apply(surface, parallel);

    public Surface Make(IReadOnlyList<WeightedFeature> features, Arena arena)
    {
        var surface = Uncorrected(features, arena);
        CorrectEdges(surface);
        return surface;
    }
}
