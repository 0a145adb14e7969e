using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// The weighted kernel estimator of Nelson, Boots and Wulder (2006), eq. 2, summed directly in double precision at cell centres.
/// Cells beyond every kernel are exactly zero, and the result is the same on any number of threads.
/// </summary>
public static class DensityEstimator
{
    private const int Margin = TileCanvas<double>.Margin;

    /// <summary>Weight per hectare in each cell of a grid. What a kernel spreads beyond the grid is left out.</summary>
    public static Surface Estimate(
        IReadOnlyList<WeightedFeature> features, Kernel kernel, int columns, int rows, ParallelOptions? parallel = null) =>
        Estimate(features, kernel, columns, rows, parallel ?? new(), new Arena());

    /// <summary>The result lasts until the arena takes its arrays back.</summary>
    internal static Surface Estimate(
        IReadOnlyList<WeightedFeature> features, Kernel kernel, int columns, int rows, ParallelOptions parallel, Arena arena)
    {
        WeightedFeature.Validate(features);
        ArgumentNullException.ThrowIfNull(kernel);
        var surface = new Surface(columns, rows);
        var bins = BinSources(features, kernel, surface.Tiling);
        double[] centred = [.. new double[Margin], .. kernel.Centred, .. new double[Margin]];
        Parallel.For(0, bins.Length, parallel, tile =>
        {
            if (bins[tile] is { } sources)
            {
                SumTile(sources, kernel, centred, surface.Tiling.Box(tile), surface.Tiles[tile] = arena.TakeTile());
            }
        });
        return surface;
    }

    /// <summary>
    /// The starting point of Nelson and Boots (2007), section 4.2: 0.7 n^-0.2 on a unit square, scaled to the study area.
    /// </summary>
    public static double SuggestRadiusM(int features, double areaHa)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(features);
        return areaHa > 0 && double.IsFinite(areaHa)
            ? 0.7 * Math.Pow(features, -0.2) * Math.Sqrt(areaHa) * 100
            : throw new ArgumentOutOfRangeException(nameof(areaHa), "The area must be positive.");
    }

    private static List<Source>?[] BinSources(IReadOnlyList<WeightedFeature> features, Kernel kernel, Tiling tiling)
    {
        // A large area goes in parts, so that a tile looks only at the cells near it.
        const int CellsInPart = 256;
        var bins = new List<Source>?[tiling.Count];
        foreach (var feature in features.Where(feature => feature.Weight > 0))
        {
            var cells = feature.Footprint.Cells;
            if (feature.Footprint.IsPoint)
            {
                Bin(feature.Footprint.Bounds().Grow(kernel.Reach + 1), new Source(feature, default));
            }

            for (var first = 0; first < cells.Length; first += CellsInPart)
            {
                var part = cells.AsMemory(first, Math.Min(CellsInPart, cells.Length - first));
                Bin(CellBox.Around(part.Span).Grow(kernel.Reach), new Source(feature, part));
            }
        }

        return bins;

        void Bin(CellBox reached, Source source)
        {
            var tiles = tiling.TilesMeeting(reached);
            for (var down = tiles.Top; down < tiles.Bottom; down++)
            {
                for (var across = tiles.Left; across < tiles.Right; across++)
                {
                    (bins[(down * tiling.Across) + across] ??= []).Add(source);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void SumTile(List<Source> sources, Kernel kernel, double[] centred, CellBox tile, float[] values)
    {
        var canvas = new TileCanvas<double>(stackalloc double[TileCanvas<double>.StorageLength], tile);
        foreach (var (feature, cells) in sources)
        {
            if (feature.Footprint.IsPoint)
            {
                AddPoint(feature, kernel, canvas.Values, tile);
            }

            foreach (var (column, row, share) in cells.Span)
            {
                canvas.Add(centred, Margin, new CellBox(column, row, 1, 1).Grow(kernel.Reach), feature.Weight * share);
            }
        }

        for (var cell = 0; cell < values.Length; cell += Vector256<float>.Count)
        {
            var sums = canvas.Values[cell..];
            Vector256.Narrow(Vector256.Create<double>(sums), Vector256.Create<double>(sums[Vector256<double>.Count..]))
                .CopyTo(values, cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPoint(WeightedFeature point, Kernel kernel, Span<double> canvas, CellBox tile)
    {
        var (footprint, weight) = point;
        var part = footprint.Bounds().Grow(kernel.Reach + 1).Intersect(tile);
        for (var row = part.Top; row < part.Bottom; row++)
        {
            var sums = canvas.Slice(Tiling.OffsetOf(part.Left, row), part.Width);
            var down = row + 0.5 - footprint.Y;
            var index = 0;
            for (; index <= sums.Length - Vector256<double>.Count; index += Vector256<double>.Count)
            {
                var across = Vector256.Create(part.Left + index + 0.5) + Vector256<double>.Indices - Vector256.Create(footprint.X);
                (Vector256.Create<double>(sums[index..]) + (kernel.At(across, down) * weight)).CopyTo(sums[index..]);
            }

            for (; index < sums.Length; index++)
            {
                sums[index] += weight * kernel.At(part.Left + index + 0.5 - footprint.X, down);
            }
        }
    }

    /// <summary>A point, or some of an area's cells.</summary>
    private readonly record struct Source(WeightedFeature Feature, ReadOnlyMemory<CellShare> Cells);
}
