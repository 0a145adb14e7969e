namespace AdsPipeline.Statistics.Adaptive;

/// <summary>The chances that n strips drawn from N meet networks, and the Horvitz–Thompson sums built on them.</summary>
internal sealed class InclusionProbabilities
{
    /// <summary>C(N − x, n)/C(N, n) for each x, as a running product because the binomials overflow.</summary>
    private readonly double[] missed;

    public InclusionProbabilities(int strips, int sampleSize)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(sampleSize, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sampleSize, strips);
        SampleSize = sampleSize;
        missed = new double[2 * strips + 1];
        missed[0] = 1;
        for (var width = 1; width <= strips - sampleSize; width++)
        {
            missed[width] = missed[width - 1] * (strips - sampleSize - width + 1) / (strips - width + 1);
        }
    }

    public int SampleSize { get; }

    /// <summary>Coggins, Coops and Wulder (2010), eq. 3.</summary>
    public double Single(int width) => 1 - missed[width];

    /// <summary>Their eq. 4, whose last term is misprinted: the strips that meet both networks are added back.</summary>
    public double Joint(int width, int otherWidth, int shared) =>
        1 - missed[width] - missed[otherWidth] + missed[width + otherWidth - shared];

    /// <summary>Their eq. 5, as a total.</summary>
    public double Total(SpanAmount[] sampled) => sampled.Sum(network => network.Amount / Single(network.Span.Width));

    /// <summary>Their eq. 6, as the variance of a total. It needs two strips, and is unbiased but can be negative.</summary>
    public double EstimatedVariance(SpanAmount[] sampled) =>
        SumOverPairs(sampled, (width, other, shared) => RelativeCovariance(width, other, shared) / Joint(width, other, shared));

    public double ExactVariance(SpanAmount[] all) => Math.Max(SumOverPairs(all, RelativeCovariance), 0);

    /// <summary>
    /// Σ_k Σ_j y_k·y_j·weight(x_k, x_j, x_kj) over spans ordered by first strip. Most pairs share no strip, so all are first summed
    /// by width as if none did, and the few that do are then put right.
    /// </summary>
    private static double SumOverPairs(SpanAmount[] networks, Func<int, int, int, double> weight)
    {
        double sum = 0, magnitude = 0;
        void Add(double term) => (sum, magnitude) = (sum + term, magnitude + Math.Abs(term));

        var byWidth = networks.AggregateBy(network => network.Span.Width, 0.0, (total, network) => total + network.Amount).ToArray();
        foreach (var (width, amount) in byWidth)
        {
            foreach (var (otherWidth, otherAmount) in byWidth)
            {
                Add(amount * otherAmount * weight(width, otherWidth, 0));
            }
        }

        for (var k = 0; k < networks.Length; k++)
        {
            var (span, amount) = networks[k];
            for (var j = k; j < networks.Length && networks[j].Span.First <= span.Last; j++)
            {
                var (other, otherAmount) = networks[j];
                var shared = Math.Min(span.Last, other.Last) - other.First + 1;
                var correction = weight(span.Width, other.Width, shared) - weight(span.Width, other.Width, 0);
                Add((j == k ? 1 : 2) * amount * otherAmount * correction);
            }
        }

        // Terms that cancel exactly must give zero, not a rounding error of either sign.
        return Math.Abs(sum) <= 1e-12 * magnitude ? 0 : sum;
    }

    /// <summary>π_kj/(π_k·π_j) − 1.</summary>
    private double RelativeCovariance(int width, int otherWidth, int shared) =>
        (missed[width + otherWidth - shared] - missed[width] * missed[otherWidth]) / (Single(width) * Single(otherWidth));
}
