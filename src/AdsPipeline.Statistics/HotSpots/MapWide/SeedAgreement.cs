using MathNet.Numerics.Distributions;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>
/// Predicts how much of the significant ground two seeds would share. A seed can change whether a
/// cluster is significant and which of its cells are hot, and each is a binomial count.
/// </summary>
internal sealed class SeedAgreement(IReadOnlyList<SeedAgreement.Cluster> clusters, double alpha)
{
    public const double Enough = 0.9;

    // Below this expected number of significant clusters, two seeds agree in finding none.
    private const double HardlyAny = 0.02;

    private const int FarthestAhead = 100;

    private static readonly int[] Steps =
        [99, 199, 499, 999, 1_999, 4_999, 9_999, 19_999, 49_999, 99_999, HotSpotOptions.MaxRandomizations];

    /// <summary>The share of one seed's significant ground, or clusters if that is less, that another finds too.</summary>
    public double At(int randomizations)
    {
        double found = 0, foundTwice = 0, ground = 0, groundTwice = 0;

        // The cells of all clusters share a few hundred p-values.
        var toBeHot = new Dictionary<double, double>();
        foreach (var cluster in clusters)
        {
            var significant = ChanceToPass(cluster.PValue, SpotTest.Level, randomizations);
            if (significant < 1e-6)
            {
                continue;
            }

            found += significant;
            foundTwice += significant * significant;
            foreach (var (cellPValue, cells) in cluster.Ground)
            {
                if (!toBeHot.TryGetValue(cellPValue, out var hot))
                {
                    toBeHot[cellPValue] = hot = ChanceToPass(cellPValue, alpha, randomizations);
                }

                var both = significant * hot;
                ground += cells * both;
                groundTwice += cells * both * both;
            }
        }

        return found < HardlyAny || ground == 0 ? 1 : Math.Min(foundTwice / found, groundTwice / ground);
    }

    /// <summary>Null if those that were made are enough, or no more can be.</summary>
    public int? RandomizationsNeeded(int made)
    {
        if (At(made) >= Enough || made >= Steps[^1])
        {
            return null;
        }

        // The p-values behind the prediction are themselves rough, so it does not reach far ahead.
        return Steps.First(step => step > made && (At(step) >= Enough || step >= FarthestAhead * made || step == Steps[^1]));
    }

    private static double ChanceToPass(double pValue, double level, int randomizations)
    {
        var ranks = HotSpotOptions.RanksWithin(level, randomizations);
        return ranks == 0 ? 0 : Binomial.CDF(pValue, randomizations, ranks - 1);
    }

    /// <param name="PValue">The best guess at what endless randomizations would give.</param>
    /// <param name="Ground">The same for its cells, in groups.</param>
    public sealed record Cluster(double PValue, IReadOnlyList<(double PValue, int Cells)> Ground);
}
