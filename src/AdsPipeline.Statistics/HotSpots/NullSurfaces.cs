using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>The observed surface and randomized ones, all drawn from the same stamps by the same code.</summary>
internal sealed class NullSurfaces
{
    private readonly IReadOnlyList<WeightedFeature> features;
    private readonly Tiling tiling;
    private readonly ImprintBins whole;
    private readonly ConcurrentStack<(List<Placement>, List<Imprint>)> spareLists = new();

    public NullSurfaces(
        IReadOnlyList<WeightedFeature> features, Kernel kernel, RiskGrid risk, HotSpotOptions options, ParallelOptions parallel,
        Arena? arena = null, int stampBudget = StampSet.DefaultBudget)
    {
        arena ??= new();
        (this.features, tiling, whole) = (features, risk.Tiling, new(risk.Tiling, null, arena));
        Randomizer = Randomizer.Create(features, risk, options);
        Stamps = new(features, kernel, parallel, arena, stampBudget);
    }

    public Randomizer Randomizer { get; }

    public StampSet Stamps { get; }

    /// <summary>The result lasts until the next call of this or <see cref="Draw"/>.</summary>
    public ImprintBins PlaceObserved()
    {
        var imprints = new List<Imprint>(features.Count);
        for (var feature = 0; feature < features.Count; feature++)
        {
            var (footprint, weight) = features[feature];
            Stamps.Place(feature, footprint.Column, footprint.Row, weight, imprints);
        }

        whole.Fill(CollectionsMarshal.AsSpan(imprints));
        return whole;
    }

    /// <summary>Thread-safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PlaceRandomly(RandomSource random, ImprintBins bins)
    {
        var (placements, imprints) =
            spareLists.TryPop(out var spare) ? spare : (new(Randomizer.MaxPlacements), new(Randomizer.MaxPlacements));
        Randomizer.Draw(random, placements);
        foreach (var (feature, cell, weight) in CollectionsMarshal.AsSpan(placements))
        {
            var (row, column) = Math.DivRem(cell, tiling.Columns);
            Stamps.Place(feature, column, row, weight, imprints);
        }

        bins.Fill(CollectionsMarshal.AsSpan(imprints));
        placements.Clear();
        imprints.Clear();
        spareLists.Push((placements, imprints));
    }

    /// <summary>Writes one whole randomized surface, row by row. The test itself paints only the cells that it compares.</summary>
    public void Draw(RandomSource random, float[] surface, ParallelOptions parallel)
    {
        PlaceRandomly(random, whole);
        Parallel.For(0, tiling.Count, parallel, tile => DrawTile(tile, surface));
    }

    [SkipLocalsInit]
    private void DrawTile(int tile, float[] surface)
    {
        var box = tiling.Box(tile);
        var canvas = new TileCanvas<float>(stackalloc float[TileCanvas<float>.StorageLength], box);
        Stamps.Paint(whole[tile], canvas);
        for (var row = box.Top; row < box.Bottom; row++)
        {
            canvas.Values.Slice(Tiling.OffsetOf(0, row), box.Width).CopyTo(surface.AsSpan((row * tiling.Columns) + box.Left));
        }
    }
}
