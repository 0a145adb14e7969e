namespace AdsPipeline.Statistics.Autocorrelation;

internal static class FalseDiscoveryRate
{
    /// <summary>Benjamini and Hochberg's adjusted p-values: the least of p × tests / rank over each p-value and all larger ones.</summary>
    public static double[] Adjust(ReadOnlySpan<double> pValues)
    {
        double[] sorted = [.. pValues], adjusted = new double[pValues.Length];
        var places = Enumerable.Range(0, sorted.Length).ToArray();
        Array.Sort(sorted, places);
        var least = 1.0;
        for (var rank = sorted.Length; rank > 0; rank--)
        {
            adjusted[places[rank - 1]] = least = Math.Min(least, sorted[rank - 1] * sorted.Length / rank);
        }

        return adjusted;
    }
}
