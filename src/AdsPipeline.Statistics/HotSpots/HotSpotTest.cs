using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// The conditional randomization test of Nelson and Boots (2007): each cell's observed density against its densities when the damage
/// is scattered in proportion to risk. Randomizations are made in batches and counted tile by tile, so no randomized surface is
/// ever held whole. The result is the same on any number of threads.
/// </summary>
public static class HotSpotTest
{
    private const int MaxBatch = 34;
    private const int ImprintsPerBatch = 1 << 21;

    /// <summary>Features without weight, and those whose kernel reaches no cell at risk, take no part.</summary>
    public static HotSpotResult Run(
        IReadOnlyList<WeightedFeature> features, Kernel kernel, RiskGrid risk, HotSpotOptions options, RandomSource random,
        ParallelOptions? parallel = null) => Run(features, kernel, risk, options, random, parallel ?? new(), new Arena());

    /// <summary>The result lasts until the arena takes its arrays back.</summary>
    internal static HotSpotResult Run(
        IReadOnlyList<WeightedFeature> features, Kernel kernel, RiskGrid risk, HotSpotOptions options, RandomSource random,
        ParallelOptions parallel, Arena arena)
    {
        WeightedFeature.Validate(features);
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(risk);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(random);
        options.Validate();

        WeightedFeature[] tested = [.. features.Where(feature => feature.Weight > 0 && risk.IsReachedBy(feature.Footprint, kernel))];
        var surfaces = new NullSurfaces(tested, kernel, risk, options, parallel, arena);
        var observed = surfaces.PlaceObserved();
        var tallies = new TileTally?[risk.Tiling.Count];
        Parallel.For(0, tallies.Length, parallel, tile =>
            tallies[tile] = TileTally.Create(tile, observed[tile], surfaces.Stamps, risk, options, arena));

        var extremes = Randomize(surfaces, tallies, risk.Tiling, options, random, parallel, arena);
        WeightedFeature[] given = [.. features];
        var density = new Lazy<Surface>(() => DensityEstimator.Estimate(given, kernel, risk.Tiling.Columns, risk.Tiling.Rows, parallel, arena));

        // Areas are never snapped, so without points the surface that was compared is the density.
        var hasPoints = Array.Exists(given, feature => feature.Footprint.IsPoint);
        if (hasPoints)
        {
            var tiles = density.Value.Tiles;
            Parallel.For(0, tallies.Length, parallel, tile => tallies[tile]?.ExcludeEmptyCells(tiles[tile], options.Randomizations));
        }

        float DensityAt(int cell)
        {
            var (row, column) = Math.DivRem(cell, risk.Tiling.Columns);
            return hasPoints ? density.Value[column, row] : tallies[risk.Tiling.TileOf(column, row)]!.ObservedAt(Tiling.OffsetOf(column, row));
        }

        return new(
            surfaces.Randomizer, tested.Length, density, DensityAt,
            new(tallies, risk, options, extremes, upper: true),
            options.ColdSpots ? new(tallies, risk, options, extremes, upper: false) : null);
    }

    /// <summary>Fills the tallies. Under family-wise control, returns each randomization's extremes over the cells at risk.</summary>
    private static (float Min, float Max)[] Randomize(
        NullSurfaces surfaces, TileTally?[] tallies, Tiling tiling, HotSpotOptions options, RandomSource random,
        ParallelOptions parallel, Arena arena)
    {
        var wanted = new WantedBlocks(tiling, tallies);
        var imprints = 1 + surfaces.Randomizer.MaxPlacements + surfaces.Stamps.ExtraImprints;
        var batchSize = (int)Math.Clamp(ImprintsPerBatch / imprints, 1, Math.Min(MaxBatch, options.Randomizations));
        var batch = Enumerable.Range(0, batchSize).Select(_ => new ImprintBins(tiling, wanted, arena)).ToArray();
        var extremes = new (float Min, float Max)[options.Control == ErrorControl.FamilyWise ? options.Randomizations : 0];
        Array.Fill(extremes, (float.PositiveInfinity, 0));

        for (var first = 0; first < options.Randomizations; first += batchSize)
        {
            var count = Math.Min(batchSize, options.Randomizations - first);
            Parallel.For(0, count, parallel, index => surfaces.PlaceRandomly(random.Fork(first + index), batch[index]));
            Parallel.For(0, tallies.Length, parallel, tile =>
            {
                if (tallies[tile] is { } tally)
                {
                    Span<(float Min, float Max)> inTile = stackalloc (float, float)[extremes.Length == 0 ? 0 : count];
                    tally.Compare(tile, batch.AsSpan(0, count), surfaces.Stamps, inTile);
                    Widen(extremes, first, inTile);
                }
            });
        }

        return extremes;
    }

    private static void Widen((float Min, float Max)[] extremes, int first, ReadOnlySpan<(float Min, float Max)> inTile)
    {
        lock (extremes)
        {
            for (var index = 0; index < inTile.Length; index++)
            {
                ref var overall = ref extremes[first + index];
                overall = (Math.Min(overall.Min, inTile[index].Min), Math.Max(overall.Max, inTile[index].Max));
            }
        }
    }
}
