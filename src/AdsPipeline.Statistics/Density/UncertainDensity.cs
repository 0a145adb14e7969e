using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Density;

/// <summary>The errors of an aerial survey's points.</summary>
/// <param name="PositionM">The largest error on each axis.</param>
/// <param name="DrawCount">Draws a true count given the aerial one; null leaves weights as they are.</param>
internal sealed record SurveyError(double PositionM, Func<double, RandomSource, double>? DrawCount);

/// <summary>
/// Density over many realisations of a point survey's errors (Nelson, Boots and Wulder 2006, fig. 3).
/// The errors were measured on points, so areas are the same in every realisation.
/// </summary>
/// <param name="Difference">The mean less the density of the survey as recorded.</param>
internal sealed record UncertainDensity(Surface Mean, Surface StandardDeviation, Surface Difference)
{
    private const double DeviationsToLimit = 3;

    /// <param name="estimate">Makes a surface from features, with the kernel and any edge correction.</param>
    public static UncertainDensity Simulate(
        IReadOnlyList<WeightedFeature> features, Func<IReadOnlyList<WeightedFeature>, Arena, Surface> estimate, double cellM,
        SurveyError error, int realisations, RandomSource random)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(realisations, 2);
        var points = features.Where(feature => feature.Footprint.IsPoint).ToArray();
        var areas = estimate([.. features.Where(feature => !feature.Footprint.IsPoint)], new());
        var (recorded, arena) = (estimate(points, new()), new Arena());
        var moments = new TileMoments?[recorded.Tiles.Length];
        for (var realisation = 0; realisation < realisations; realisation++)
        {
            var stream = random.Fork(realisation);
            Accumulate(estimate(Array.ConvertAll(points, point => Perturb(point, error, cellM, stream)), arena), recorded, moments);
            arena.TakeBack();
        }

        UncertainDensity result = new(areas, new(areas.Columns, areas.Rows), new(areas.Columns, areas.Rows));
        for (var tile = 0; tile < moments.Length; tile++)
        {
            if (moments[tile] is { } sums)
            {
                result.FillTile(tile, sums, recorded.Tiles[tile], realisations);
            }
        }

        return result;
    }

    /// <summary>The paper scales normal draws "between ±25": here three standard deviations are the limit, and none goes beyond.</summary>
    internal static double DrawOffset(double limit, RandomSource random)
    {
        double deviations;
        do
        {
            deviations = random.NextNormal();
        }
        while (Math.Abs(deviations) > DeviationsToLimit);
        return deviations * limit / DeviationsToLimit;
    }

    private static WeightedFeature Perturb(WeightedFeature point, SurveyError error, double cellM, RandomSource random)
    {
        var limit = error.PositionM / cellM;
        var moved = Footprint.Point(point.Footprint.X + DrawOffset(limit, random), point.Footprint.Y + DrawOffset(limit, random));
        return new(moved, error.DrawCount?.Invoke(point.Weight, random) ?? point.Weight);
    }

    // Sums are of departures from the recorded surface, which keeps a small variance from cancelling away.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(Surface drawn, Surface recorded, TileMoments?[] moments)
    {
        for (var tile = 0; tile < moments.Length; tile++)
        {
            var (values, origin) = (drawn.Tiles[tile], recorded.Tiles[tile]);
            if (values is null && origin is null)
            {
                continue;
            }

            var sums = moments[tile] ??= new(new double[Tiling.Cells], new double[Tiling.Cells]);
            for (var cell = 0; cell < Tiling.Cells; cell += Vector256<double>.Count)
            {
                var departure = Widened(values, cell) - Widened(origin, cell);
                (Vector256.Create(sums.Sum, cell) + departure).CopyTo(sums.Sum, cell);
                (Vector256.Create(sums.Squares, cell) + (departure * departure)).CopyTo(sums.Squares, cell);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Widened(float[]? tile, int cell) =>
        tile is null ? Vector256<double>.Zero : Vector256.WidenLower(Vector128.Create(tile, cell).ToVector256());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTile(int tile, TileMoments sums, float[]? recorded, int realisations)
    {
        var mean = Mean.Tiles[tile] ??= new float[Tiling.Cells];
        var deviation = StandardDeviation.Tiles[tile] = new float[Tiling.Cells];
        var difference = Difference.Tiles[tile] = new float[Tiling.Cells];
        for (var cell = 0; cell < Tiling.Cells; cell++)
        {
            var departure = sums.Sum[cell] / realisations;
            difference[cell] = (float)departure;
            mean[cell] += (float)Math.Max(0, (recorded?[cell] ?? 0) + departure);
            deviation[cell] = (float)Math.Sqrt(Math.Max(0, sums.Squares[cell] - (departure * sums.Sum[cell])) / (realisations - 1));
        }
    }

    private sealed record TileMoments(double[] Sum, double[] Squares);
}
