namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>The chance that each transect is in the sample.</summary>
internal static class Inclusion
{
    public static double[] Equal(int frameSize, int sampleSize)
    {
        var probabilities = new double[frameSize];
        Array.Fill(probabilities, (double)sampleSize / frameSize);
        return probabilities;
    }

    /// <summary>
    /// In proportion to positive sizes. A transect that would pass 1 is taken for certain, and the rest share what is left.
    /// </summary>
    public static double[] Proportional(ReadOnlySpan<double> sizes, int sampleSize)
    {
        var probabilities = new double[sizes.Length];
        int certain = 0, certainBefore;
        do
        {
            certainBefore = certain;
            var openSize = 0.0;
            for (var unit = 0; unit < sizes.Length; unit++)
            {
                openSize += probabilities[unit] < 1 ? sizes[unit] : 0;
            }

            for (var unit = 0; unit < sizes.Length; unit++)
            {
                if (probabilities[unit] < 1)
                {
                    var share = (sampleSize - certainBefore) * sizes[unit] / openSize;
                    probabilities[unit] = share >= 1 - 1e-14 ? 1 : share;
                    certain += probabilities[unit] == 1 ? 1 : 0;
                }
            }
        }
        while (certain > certainBefore);
        return probabilities;
    }
}
