namespace AdsPipeline.Statistics.Adaptive;

/// <summary>The non-adaptive designs that adaptive sampling is compared with: simple random samples of strips, and of cells.</summary>
internal static class ConventionalDesigns
{
    public static TotalEstimate FromStrips(CountGrid grid, IReadOnlyCollection<int> strips) => Expand(
        [.. strips.Select(strip => grid.StripTotals[strip])], strips.Count,
        grid.Strips, strips.Sum(strip => (long)grid.StripCells[strip]));

    /// <summary>Draws cells by selection sampling, which can stop once it has passed the occupied ones.</summary>
    public static TotalEstimate FromRandomCells(CountGrid grid, long sampleSize, RandomSource random)
    {
        var found = new List<double>();
        var counts = grid.Occupied;
        for (var index = 0; index < counts.Length; index++)
        {
            if (random.NextDouble() * (grid.Cells - index) < sampleSize - found.Count)
            {
                found.Add(counts[index]);
            }
        }

        return Expand([.. found], sampleSize, grid.Cells, sampleSize);
    }

    public static double ExactStripVariance(CountGrid grid, long sampleSize) =>
        VarianceOfTotal(UnitVariance([.. grid.StripTotals], grid.Strips), sampleSize, grid.Strips);

    public static double ExactCellVariance(CountGrid grid, long sampleSize) =>
        VarianceOfTotal(UnitVariance(grid.Occupied, grid.Cells), sampleSize, grid.Cells);

    /// <summary>Coggins, Coops and Wulder (2010), eqs. 7 and 8, as a total. Units that are not listed count zero.</summary>
    private static TotalEstimate Expand(double[] listed, long sampleSize, long frameSize, long cellsVisited)
    {
        var sum = listed.Sum();
        var known = sampleSize > 1 || sampleSize == frameSize;
        double? variance = known ? VarianceOfTotal(UnitVariance(listed, sampleSize), sampleSize, frameSize) : null;
        return new(sum * frameSize / sampleSize, variance, sampleSize, cellsVisited, sum);
    }

    private static double VarianceOfTotal(double unitVariance, long sampleSize, long frameSize) =>
        sampleSize == frameSize ? 0 : (double)frameSize * (frameSize - sampleSize) * unitVariance / sampleSize;

    private static double UnitVariance(ReadOnlySpan<double> listed, long units)
    {
        var mean = 0.0;
        foreach (var value in listed)
        {
            mean += value;
        }

        mean /= units;
        var squares = (units - listed.Length) * mean * mean;
        foreach (var value in listed)
        {
            squares += (value - mean) * (value - mean);
        }

        return squares / (units - 1);
    }
}
