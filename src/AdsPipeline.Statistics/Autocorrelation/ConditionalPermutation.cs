using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Autocorrelation;

/// <summary>
/// Tests the sum of each site's k neighbours against k values drawn without replacement from all the other sites.
/// One set of draws serves every site. A draw is an ordered sample with one spare: a site uses the first k, and swaps itself for
/// the next one if it is among them, which is exactly a uniform sample of the others. So the sums are ranked once for each k and
/// only corrected for the few draws that hold the site, and the cost grows with sites + draws instead of their product.
/// </summary>
internal sealed class ConditionalPermutation
{
    /// <summary>For fewer sites with one number of neighbours, a pass over the sums for each is quicker than sorting them.</summary>
    private const int SitesWorthSorting = 200;

    private readonly int siteCount;
    private readonly int draws;

    /// <summary>The site at each position of each draw, as [position][draw].</summary>
    private readonly int[][] samples;

    public ConditionalPermutation(int siteCount, int mostNeighbours, int draws, RandomSource random)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(draws);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(mostNeighbours, siteCount);
        (this.siteCount, this.draws) = (siteCount, draws);
        samples = [.. Enumerable.Range(0, mostNeighbours + 1).Select(_ => new int[draws])];
        var sites = Enumerable.Range(0, siteCount).ToArray();
        for (var draw = 0; draw < draws; draw++)
        {
            for (var position = 0; position < samples.Length; position++)
            {
                var other = position + random.NextIndex(siteCount - position);
                (sites[position], sites[other]) = (sites[other], sites[position]);
                samples[position][draw] = sites[position];
            }
        }
    }

    /// <summary>The sites of one draw, in order.</summary>
    public IEnumerable<int> Sample(int draw) => samples.Select(position => position[draw]);

    /// <param name="values">Standardised values.</param>
    /// <param name="neighbourSums">Each site's observed sum.</param>
    /// <returns>A test for each site; one without neighbours has no draws.</returns>
    public PermutationTest[] Test(double[] values, double[] neighbourSums, Neighbours neighbours)
    {
        var tests = new PermutationTest[siteCount];
        var sums = new double[draws];
        var tie = PermutationTest.TieTolerance * samples.Length * values.Max(Math.Abs);
        var sitesByNeighbours = Enumerable.Range(0, siteCount).ToLookup(site => neighbours[site].Length);
        for (var k = 1; k < samples.Length; k++)
        {
            AddPosition(sums, values, samples[k - 1]);
            double[]? sorted = sitesByNeighbours[k].Count() >= SitesWorthSorting ? [.. sums] : null;
            sorted.AsSpan().Sort();
            int Below(double limit) => sorted is null ? CountBelow(sums, limit) : Rank(sorted, limit);
            foreach (var site in sitesByNeighbours[k])
            {
                tests[site] = new(draws, draws - Below(neighbourSums[site] - tie), Below(neighbourSums[site] + tie));
            }

            SwapSitesOutOfOwnDraws(tests, k, sums, values, neighbourSums, neighbours, tie);
        }

        return tests;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPosition(double[] sums, double[] values, int[] sites)
    {
        for (var draw = 0; draw < sums.Length; draw++)
        {
            sums[draw] += values[sites[draw]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountBelow(double[] sums, double limit)
    {
        var (limits, counts, next) = (new Vector<double>(limit), Vector<long>.Zero, 0);
        for (; next <= sums.Length - Vector<double>.Count; next += Vector<double>.Count)
        {
            // A true comparison is -1.
            counts -= Vector.LessThan(new Vector<double>(sums, next), limits);
        }

        var count = (int)Vector.Sum(counts);
        foreach (var sum in sums.AsSpan(next))
        {
            count += sum < limit ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Rank(double[] sorted, double limit)
    {
        int low = 0, high = sorted.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = sorted[middle] < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SwapSitesOutOfOwnDraws(
        PermutationTest[] tests, int k, double[] sums, double[] values, double[] neighbourSums, Neighbours neighbours, double tie)
    {
        var spares = samples[k];
        foreach (var sites in samples.AsSpan(0, k))
        {
            for (var draw = 0; draw < draws; draw++)
            {
                var site = sites[draw];
                if (neighbours[site].Length != k)
                {
                    continue;
                }

                double counted = sums[draw], swapped = counted - values[site] + values[spares[draw]];
                double low = neighbourSums[site] - tie, high = neighbourSums[site] + tie;
                tests[site] = new(
                    draws,
                    tests[site].AtLeast + (swapped >= low ? 1 : 0) - (counted >= low ? 1 : 0),
                    tests[site].AtMost + (swapped < high ? 1 : 0) - (counted < high ? 1 : 0));
            }
        }
    }
}
