using System.Numerics.Tensors;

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
        IReadOnlyList<WeightedFeature> features, Kernel kernel, int columns, int rows, ParallelOptions? parallel = null)
    {
        WeightedFeature.Validate(features);
        ArgumentNullException.ThrowIfNull(kernel);
        var surface = new Surface(columns, rows);
        var bins = BinSources(features, kernel, surface.Tiling);
        double[] centred = [.. new double[Margin], .. kernel.Centred, .. new double[Margin]];
        Parallel.For(0, bins.Length, parallel ?? new(), tile =>
        {
            if (bins[tile] is { } sources)
            {
                surface.Tiles[tile] = SumTile(sources, kernel, centred, surface.Tiling.Box(tile));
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
        var bins = new List<Source>?[tiling.Count];
        foreach (var (footprint, weight) in features.Where(feature => feature.Weight > 0))
        {
            if (footprint.IsPoint)
            {
                var point = new Source(footprint.Column, footprint.Row, weight, footprint);
                tiling.Bin(bins, point.Box(kernel), point);
            }

            foreach (var (column, row, share) in footprint.Cells)
            {
                var cell = new Source(column, row, weight * share, null);
                tiling.Bin(bins, cell.Box(kernel), cell);
            }
        }

        return bins;
    }

    private static float[] SumTile(List<Source> sources, Kernel kernel, double[] centred, CellBox tile)
    {
        var canvas = new TileCanvas<double>(stackalloc double[TileCanvas<double>.StorageLength], tile);
        foreach (var source in sources)
        {
            if (source.Point is not { } point)
            {
                canvas.Add(centred, Margin, source.Box(kernel), source.Weight);
                continue;
            }

            var part = source.Box(kernel).Intersect(tile);
            for (var row = part.Top; row < part.Bottom; row++)
            {
                var sums = canvas.Values.Slice(Tiling.OffsetOf(part.Left, row), part.Width);
                for (var index = 0; index < sums.Length; index++)
                {
                    sums[index] += source.Weight * kernel.At(part.Left + index + 0.5 - point.X, row + 0.5 - point.Y);
                }
            }
        }

        var values = GC.AllocateUninitializedArray<float>(Tiling.Cells);
        TensorPrimitives.ConvertTruncating<double, float>(canvas.Values, values);
        return values;
    }

    /// <summary>A weight at a cell's centre, or at <see cref="Point"/> within that cell.</summary>
    private readonly record struct Source(int Column, int Row, double Weight, Footprint? Point)
    {
        public CellBox Box(Kernel kernel) => new CellBox(Column, Row, 1, 1).Grow(Point is null ? kernel.Reach : kernel.Reach + 1);
    }
}
