using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Autocorrelation;

namespace AdsPipeline.Stages.Patterns.Autocorrelation;

/// <summary>A site's local statistics and what they say. All but its place and value are null for a site without neighbours.</summary>
internal readonly record struct LocalPattern(
    int Site, double Value, LocalAssociation? Statistics, double? P, double? Q, LocalCluster? Cluster, LocalSpot? Spot)
{
    /// <returns>Nothing where no site has a statistic.</returns>
    public static List<LocalPattern> Of(double[] values, Neighbours neighbours, PatternSettings settings, RandomSource random)
    {
        var sites = LocalAssociation.Of(values, neighbours, settings.Permutations, random);
        double[] pValues = [.. sites.OfType<LocalAssociation>().Select(site => site.Test.PValue(Tail.TwoSided))];
        var qValues = FalseDiscoveryRate.Adjust(pValues);
        var patterns = new List<LocalPattern>(values.Length);
        for (int site = 0, tested = 0; site < values.Length && pValues.Length > 0; site++)
        {
            if (sites[site] is not { } local)
            {
                patterns.Add(new(site, values[site], null, null, null, null, null));
                continue;
            }

            var (p, q) = (pValues[tested], qValues[tested++]);
            var (cluster, spot) = (settings.Fdr ? q : p) <= settings.Alpha ? Classify(local, values[site]) : default;
            patterns.Add(new(site, values[site], local, p, q, cluster, spot));
        }

        return patterns;
    }

    private static (LocalCluster, LocalSpot) Classify(LocalAssociation local, double value)
    {
        // Where damage is rare, a little next door is unusually much and yet below the mean. That is no cluster of low values.
        var inUpperTail = local.Test.AtLeast < local.Test.AtMost;
        var cluster = (local.Quadrant, inUpperTail) switch
        {
            (Quadrant.HighHigh, true) => LocalCluster.HighHigh,
            (Quadrant.LowHigh, true) => LocalCluster.LowHigh,
            (Quadrant.LowLow, false) => LocalCluster.LowLow,
            (Quadrant.HighLow, false) => LocalCluster.HighLow,
            _ => LocalCluster.NotSignificant,
        };
        var spot = (local.GiStar, inUpperTail) switch
        {
            ( > 0, true) when value > 0 => LocalSpot.Hot,
            ( < 0, false) => LocalSpot.Cold,
            _ => LocalSpot.NotSignificant,
        };
        return (cluster, spot);
    }
}
