using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.Tests.Density;

/// <summary>Seeded features, and the plain quartic sum that the tuned code is held to.</summary>
internal static class SyntheticFeatures
{
    public static WeightedFeature At(double column, double row, double weight = 1) => new(Footprint.Point(column, row), weight);

    public static WeightedFeature[] Points(int count, int columns, int rows, RandomSource random) =>
        [.. Enumerable.Range(0, count).Select(_ => At(random.NextDouble() * columns, random.NextDouble() * rows, 1 + random.NextIndex(9)))];

    /// <summary>Points and ragged areas of very unequal weight, some of them off the grid.</summary>
    public static WeightedFeature[] Mixed(int count, int columns, int rows, RandomSource random) =>
        [.. Enumerable.Range(0, count).Select(index =>
        {
            double x = (random.NextDouble() * (columns + 10)) - 5, y = (random.NextDouble() * (rows + 10)) - 5;
            var spread = index % 10 == 1 ? 40 : 4;
            CellShare[] cells = [.. Enumerable.Range(0, 1 + random.NextIndex(9)).Select(_ =>
                new CellShare((int)x + random.NextIndex(spread), (int)y + random.NextIndex(spread), 0.01 + random.NextDouble()))];
            return new WeightedFeature(index % 2 == 0 ? Footprint.Point(x, y) : Footprint.Area(cells), Math.Exp(2 * random.NextNormal()));
        })];

    public static double[] PlainQuartic(IEnumerable<WeightedFeature> features, double radiusM, double cellM, int columns, int rows)
    {
        var sums = new double[columns * rows];
        var reach = (int)(radiusM / cellM) + 2;
        foreach (var (footprint, weight) in features)
        {
            var sources = footprint.IsPoint
                ? [(footprint.X, footprint.Y, 1)]
                : footprint.Cells.Select(cell => (X: cell.Column + 0.5, Y: cell.Row + 0.5, cell.Share));
            foreach (var (x, y, share) in sources)
            {
                for (var row = Math.Max(0, (int)y - reach); row < Math.Min(rows, (int)y + reach); row++)
                {
                    for (var column = Math.Max(0, (int)x - reach); column < Math.Min(columns, (int)x + reach); column++)
                    {
                        double across = (column + 0.5 - x) * cellM, down = (row + 0.5 - y) * cellM;
                        var rest = Math.Max(0, 1 - (((across * across) + (down * down)) / (radiusM * radiusM)));
                        sums[(row * columns) + column] += weight * share * 3 / (Math.PI * radiusM * radiusM) * rest * rest * 10_000;
                    }
                }
            }
        }

        return sums;
    }

    public static void AssertClose(double[] expected, float[] actual, double relative)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.DoesNotContain(expected.Zip(actual), cell => !(Math.Abs(cell.First - cell.Second) <= relative * cell.First));
    }
}
