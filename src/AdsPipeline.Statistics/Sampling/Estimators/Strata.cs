namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>Cuts a frame into consecutive groups, and shares a sample among them.</summary>
internal static class Strata
{
    /// <summary>The fewest transects from which a stratum's variance can be estimated.</summary>
    public const int SmallestSample = 2;

    /// <summary>Group j holds ranks floor(jN/G) to floor((j+1)N/G) - 1.</summary>
    public static (int Start, int Count)[] Cut(int frameSize, int groups)
    {
        int Start(int group) => (int)((long)group * frameSize / groups);
        return [.. Enumerable.Range(0, groups).Select(group => (Start(group), Start(group + 1) - Start(group)))];
    }

    /// <summary>
    /// Shares a sample in proportion to the weights, with at least two in each stratum and no more than it holds.
    /// Each further transect goes where weight²/(n(n+1)) is largest, which is the exact integer optimum (Wright 2012).
    /// </summary>
    public static int[] Allocate((int Start, int Count)[] strata, IReadOnlyList<double> weights, int sampleSize)
    {
        var allocation = new int[strata.Length];
        Array.Fill(allocation, SmallestSample);
        var open = new PriorityQueue<int, (double, int)>();
        void Offer(int stratum)
        {
            double taken = allocation[stratum];
            if (taken < strata[stratum].Count)
            {
                open.Enqueue(stratum, (-weights[stratum] * weights[stratum] / (taken * (taken + 1)), stratum));
            }
        }

        for (var stratum = 0; stratum < strata.Length; stratum++)
        {
            Offer(stratum);
        }

        for (var left = sampleSize - (SmallestSample * strata.Length); left > 0; left--)
        {
            var stratum = open.Dequeue();
            allocation[stratum]++;
            Offer(stratum);
        }

        return allocation;
    }
}
