using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>The observed surface and randomized ones, all drawn from the same stamps by the same code.</summary>
internal sealed class NullSurfaces : IDisposable
{
    private readonly IReadOnlyList<WeightedFeature> features;
    private readonly Tiling tiling;

    public NullSurfaces(
        IReadOnlyList<WeightedFeature> features, Kernel kernel, RiskGrid risk, HotSpotOptions options, ParallelOptions parallel,
        int stampBudget = StampSet.DefaultBudget)
    {
        (this.features, tiling) = (features, risk.Tiling);
        Randomizer = Randomizer.Create(features, risk, options);
        Stamps = new(features, kernel, parallel, stampBudget);
    }

    public Randomizer Randomizer { get; }

    public StampSet Stamps { get; }

    public void Dispose() => Stamps.Dispose();

    public ImprintBins PlaceObserved()
    {
        var bins = new ImprintBins(tiling, null);
        for (var feature = 0; feature < features.Count; feature++)
        {
            var (footprint, weight) = features[feature];
            Stamps.Place(feature, footprint.Column, footprint.Row, weight, bins);
        }

        return bins;
    }

    /// <param name="placements">Working space.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PlaceRandomly(RandomSource random, List<Placement> placements, ImprintBins bins)
    {
        placements.Clear();
        bins.Clear();
        Randomizer.Draw(random, placements);
        foreach (var (feature, cell, weight) in CollectionsMarshal.AsSpan(placements))
        {
            var (row, column) = Math.DivRem(cell, tiling.Columns);
            Stamps.Place(feature, column, row, weight, bins);
        }
    }

    /// <summary>Writes one whole randomized surface, row by row. The test itself paints only the cells that it compares.</summary>
    public void Draw(RandomSource random, float[] surface, ParallelOptions parallel)
    {
        var bins = new ImprintBins(tiling, null);
        PlaceRandomly(random, new(Randomizer.MaxPlacements), bins);
        Parallel.For(0, tiling.Count, parallel, tile =>
        {
            var box = tiling.Box(tile);
            var canvas = new TileCanvas<float>(stackalloc float[TileCanvas<float>.StorageLength], box);
            Stamps.Paint(bins[tile], canvas);
            for (var row = box.Top; row < box.Bottom; row++)
            {
                canvas.Values.Slice(Tiling.OffsetOf(0, row), box.Width).CopyTo(surface.AsSpan((row * tiling.Columns) + box.Left));
            }
        });
    }
}
