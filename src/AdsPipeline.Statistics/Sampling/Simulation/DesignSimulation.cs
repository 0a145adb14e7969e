using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>
/// Samples known populations again and again to see how well a design estimates their totals (Ha 2015, chapter 3).
/// The random stream depends on the seed, the design and the size, never on the series, so each sample is drawn once for all of them.
/// </summary>
public static class DesignSimulation
{
    private const int BatchSize = 250;

    /// <param name="design">One of <see cref="SamplingDesigns.Names"/>.</param>
    /// <param name="sizes">Sample sizes, from two (two a stratum for stratified designs) up to the number of transects.</param>
    /// <param name="series">Each series' damage on every transect, in frame order.</param>
    /// <returns>The results, by series and then by size.</returns>
    public static SimulationResult[][] Run(
        string design, IReadOnlyList<int> sizes, IReadOnlyList<double[]> series, SimulationOptions? options = null)
    {
        options ??= new SimulationOptions();
        var frame = CheckedFrame(design, sizes, series, options);
        var inputs = SamplingDesigns.UsesHistory(design)
            ? options.Inputs ?? options.EarlierYears?.Select(years => frame.For(new DamageHistory(years, frame.Forest))).ToArray()
            : null;

        var bySize = new SimulationResult[sizes.Count][];
        var largestFirst = Enumerable.Range(0, sizes.Count).OrderByDescending(index => sizes[index]);
        Parallel.ForEach(
            Partitioner.Create(largestFirst, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation },
            index => bySize[index] = AtSize(design, sizes[index], series, frame, inputs, options));
        return [.. series.Select((_, index) => bySize.Select(results => results[index]).ToArray())];
    }

    /// <summary>The stream from which one batch of samples is drawn.</summary>
    internal static RandomSource Stream(long seed, string design, int size, int batch) =>
        new RandomSource(seed, "sampling", design).Fork(size).Fork(batch);

    private static SimulationResult[] AtSize(
        string name, int size, IReadOnlyList<double[]> series, DesignInputs frame, DesignInputs[]? ownInputs, SimulationOptions options)
    {
        var tallies = series.Select(values => new Tally(values, options.HistogramSizes.Contains(size))).ToArray();
        var shared = SamplingDesigns.Create(name, frame, size);
        var designs = tallies.Select((_, index) => ownInputs is null ? shared : SamplingDesigns.Create(name, ownInputs[index], size))
            .ToArray();
        if (shared is SystematicDesign)
        {
            var buffer = ArrayPool<double>.Shared.Rent(options.Replicates);
            var starts = buffer.AsSpan(0, options.Replicates);
            FillSorted(starts, Stream(options.Seed, name, size, 0));
            foreach (var (design, tally) in designs.Zip(tallies))
            {
                CountStarts((SystematicDesign)design, starts, tally);
            }

            ArrayPool<double>.Shared.Return(buffer);
        }
        else if (ownInputs is null)
        {
            DrawBatches(name, (IVectorDesign)shared, tallies, options);
        }
        else
        {
            foreach (var (design, tally) in designs.Zip(tallies))
            {
                DrawBatches(name, (IVectorDesign)design, [tally], options with { Cache = null });
            }
        }

        return [.. tallies.Zip(designs, (tally, design) => tally.Result(design, options.Replicates))];
    }

    private static void DrawBatches(string name, IVectorDesign design, Tally[] tallies, SimulationOptions options)
    {
        var size = design.SampleSize;
        var blocks = tallies.Chunk(LaneBlock.Width).Select(lanes => new LaneBlock(design, lanes)).ToArray();
        var kept = options.Cache?.For(Identity(name, design, options), design.FrameSize, (long)options.Replicates * size);
        var ranks = new int[BatchSize * size];
        var estimates = new LaneEstimate[BatchSize];
        for (var batch = 0; batch <= (options.Replicates - 1) / BatchSize; batch++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(BatchSize, options.Replicates - (batch * BatchSize));
            var samples = ranks.AsSpan(0, count * size);
            void Draw(Span<int> into) => design.Choose(Stream(options.Seed, name, size, batch), into);
            if (kept is null)
            {
                Draw(samples);
            }
            else
            {
                kept.Fill(batch * ranks.Length, samples, Draw);
            }

            foreach (var block in blocks)
            {
                block.Add(samples, estimates.AsSpan(0, count));
            }
        }
    }

    /// <summary>Everything that a design's samples depend on.</summary>
    private static string Identity(string name, ISamplingDesign design, SimulationOptions options)
    {
        var chances = Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes((design.Probabilities ?? options.Forest).AsSpan())));
        return string.Join(' ', options.Seed, options.Replicates, options.Strata, name, design.SampleSize, design.FrameSize, chances);
    }

    // A systematic sample follows from its start, so each possible sample is estimated once and counted as often as it was drawn.
    private static void CountStarts(SystematicDesign design, ReadOnlySpan<double> sortedStarts, Tally tally)
    {
        var (reached, counted) = (0.0, 0);
        foreach (var (sample, probability) in design.Samples())
        {
            reached += probability;
            var found = sortedStarts.BinarySearch(reached);
            var below = reached > 1 - 1e-12 ? sortedStarts.Length : found < 0 ? ~found : found;
            if (below > counted)
            {
                tally.Add(design.Estimate(sample, SeriesMoments.Take(tally.Values, sample)), below - counted);
                counted = below;
            }
        }
    }

    // The running sums of exponential gaps, scaled to end at one, are sorted uniform numbers.
    private static void FillSorted(Span<double> starts, RandomSource random)
    {
        var reached = 0.0;
        for (var index = 0; index < starts.Length; index++)
        {
            starts[index] = reached -= Math.Log(1 - random.NextDouble());
        }

        TensorPrimitives.Divide(starts, reached - Math.Log(1 - random.NextDouble()), starts);
    }

    private static DesignInputs CheckedFrame(
        string design, IReadOnlyList<int> sizes, IReadOnlyList<double[]> series, SimulationOptions options)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        ArgumentNullException.ThrowIfNull(series);
        ArgumentOutOfRangeException.ThrowIfZero(series.Count);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Replicates, 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Strata, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        var frameSize = series[0].Length;
        var forest = options.Forest ?? [.. Enumerable.Repeat(1.0, frameSize)];
        bool Fits(double[] values, Predicate<double> valid) => values.Length == frameSize && Array.TrueForAll(values, valid);
        static bool IsDamage(double value) => double.IsFinite(value) && value >= 0;

        if (!series.All(values => Fits(values, IsDamage)))
        {
            throw new ArgumentException($"Every series needs {frameSize} finite values, none negative.", nameof(series));
        }

        if (!Fits(forest, size => double.IsFinite(size) && size > 0))
        {
            throw new ArgumentException($"Forest needs {frameSize} finite values above zero.", nameof(options));
        }

        if (options.Auxiliary is { } auxiliary && !Fits(auxiliary, IsDamage))
        {
            throw new ArgumentException($"Auxiliary needs {frameSize} finite values, none negative.", nameof(options));
        }

        bool IsCensus(double[] year) => Fits(year, value => double.IsNaN(value) || IsDamage(value));
        if (options.EarlierYears is { } earlier && (earlier.Count != series.Count || !earlier.All(years => years.All(IsCensus))))
        {
            throw new ArgumentException(
                $"EarlierYears needs a list for each series, and {frameSize} values for each year.", nameof(options));
        }

        var obstacle = sizes.Select(size => SamplingDesigns.Obstacle(design, size, frameSize, options.Strata))
            .FirstOrDefault(why => why is not null);
        return obstacle is null
            ? new DesignInputs(forest, options.Strata) { Auxiliary = options.Auxiliary }
            : throw new ArgumentException($"Cannot sample: {obstacle}.", nameof(sizes));
    }
}
