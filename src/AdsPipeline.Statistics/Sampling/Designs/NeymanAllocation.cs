using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>Stratified sampling that puts more transects where the latest census varied most (Cochran 1977, eq. 5.26).</summary>
internal static class NeymanAllocation
{
    public static StratifiedDesign Design(DesignInputs inputs, int sampleSize)
    {
        var strata = Strata.Cut(inputs.FrameSize, inputs.Strata);
        var relativeVariances = new double[strata.Length];
        foreach (var census in inputs.PlannedFor.Select(history => history.Latest).OfType<double[]>().Where(census => census.Sum() > 0))
        {
            for (var stratum = 0; stratum < strata.Length; stratum++)
            {
                var values = census.AsSpan(strata[stratum].Start, strata[stratum].Count);
                relativeVariances[stratum] += SeriesMoments.Variance(values) / Math.Pow(census.Sum(), 2);
            }
        }

        if (relativeVariances.Sum() == 0)
        {
            return StratifiedDesign.Proportional(inputs.FrameSize, sampleSize, inputs.Strata);
        }

        var weights = strata.Zip(relativeVariances, (stratum, variance) => stratum.Count * Math.Sqrt(variance)).ToArray();
        return new StratifiedDesign(strata, Strata.Allocate(strata, weights, sampleSize));
    }
}
