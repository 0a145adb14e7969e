using System.Collections.Concurrent;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>
/// Batches of drawn samples, kept so that years with the same frame need not draw them again. It changes no result:
/// once it is full, further batches are simply drawn each time. Threads can share it.
/// </summary>
internal sealed class SampleCache
{
    private const long RankLimit = 48 << 20;

    private readonly ConcurrentDictionary<(string Draws, int Batch), Lazy<int[]>> batches = new();
    private long ranksHeld;

    /// <param name="draws">Names everything that the samples depend on.</param>
    public int[] Get(string draws, int batch, Func<int[]> draw)
    {
        if (batches.TryGetValue((draws, batch), out var held))
        {
            return held.Value;
        }

        return Interlocked.Read(ref ranksHeld) >= RankLimit ? draw() : batches.GetOrAdd((draws, batch), new Lazy<int[]>(Keep)).Value;

        int[] Keep()
        {
            var ranks = draw();
            Interlocked.Add(ref ranksHeld, ranks.Length);
            return ranks;
        }
    }
}
