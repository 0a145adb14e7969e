using System.Collections.Concurrent;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>
/// Drawn samples, kept so that years with the same frame need not draw them again. It changes no result: once it is full,
/// further samples are simply drawn each time. Threads can share it.
/// </summary>
internal sealed class SampleCache
{
    public const long ByteLimit = 128 << 20;

    private readonly ConcurrentDictionary<string, Lazy<KeptSamples?>> kept = new();
    private long bytesHeld;

    /// <summary>Where one design's samples at one size are kept; null if there is no room for them.</summary>
    /// <param name="draws">Names everything that the samples depend on.</param>
    public KeptSamples? For(string draws, int frameSize, long ranks)
    {
        KeptSamples? Reserve() =>
            KeptSamples.BytesPerRank(frameSize) is { } bytes && Interlocked.Add(ref bytesHeld, bytes * ranks) <= ByteLimit
                ? new KeptSamples((int)ranks, bytes)
                : null;
        return kept.GetOrAdd(draws, new Lazy<KeptSamples?>(Reserve)).Value;
    }
}
