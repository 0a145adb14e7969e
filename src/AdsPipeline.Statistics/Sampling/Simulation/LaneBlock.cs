using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>
/// Up to eight series side by side, so that one pass over a sample estimates all of them. Lanes never mix, so a series' results
/// do not depend on its company. The runtime splits the vectors where the processor's are narrower.
/// </summary>
internal sealed class LaneBlock
{
    public const int Width = 8;

    private readonly IVectorDesign design;
    private readonly Tally[] tallies;
    private readonly double quantile;
    private readonly double[] table;
    private readonly int tableStart;
    private readonly double[] offsets = new double[Width];
    private readonly double[] trueTotals = new double[Width];
    private readonly double[] tolerances = new double[Width];

    public LaneBlock(IVectorDesign design, Tally[] tallies)
    {
        this.design = design;
        this.tallies = tallies;
        quantile = Intervals.StudentQuantile(design.SampleSize - 1);

        // A transect's values should fill one cache line, and not straddle two.
        table = GC.AllocateArray<double>((design.FrameSize + 1) * Width, pinned: true);
        tableStart = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(table, 0) / sizeof(double) & (Width - 1));
        for (var lane = 0; lane < tallies.Length; lane++)
        {
            double[] values = [.. tallies[lane].Values];
            offsets[lane] = design.Prepare(values);
            trueTotals[lane] = tallies[lane].TrueTotal;
            tolerances[lane] = tallies[lane].Tolerance;
            for (var rank = 0; rank < values.Length; rank++)
            {
                table[tableStart + (rank * Width) + lane] = values[rank];
            }
        }
    }

    /// <summary>Does for each sample of a small batch what <see cref="Tally.Add(Estimate, int)"/> does for one series.</summary>
    /// <param name="estimates">Room for each sample's estimate.</param>
    public void Add(ReadOnlySpan<int> samples, Span<LaneEstimate> estimates)
    {
        design.EstimateLanes(samples, MemoryMarshal.Cast<double, Vector512<double>>(table.AsSpan(tableStart)), estimates);
        var numbers = MemoryMarshal.Cast<LaneEstimate, double>(estimates);
        for (var lane = 0; lane < tallies.Length; lane += Vector<double>.Count)
        {
            AddMoments(numbers, lane);
        }

        for (var lane = 0; lane < tallies.Length; lane++)
        {
            if (tallies[lane].Histogram is { } histogram)
            {
                AddToHistogram(numbers, lane, histogram);
            }
        }
    }

    /// <summary>As many lanes at a time as one register holds, since the seven running sums need one each.</summary>
    /// <param name="numbers">For each sample, eight totals and then eight variances.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMoments(ReadOnlySpan<double> numbers, int firstLane)
    {
        var target = new Vector<double>(trueTotals, firstLane) - new Vector<double>(offsets, firstLane);
        var tolerance = new Vector<double>(tolerances, firstLane);
        var multiple = new Vector<double>(quantile);
        var errors = Vector<double>.Zero;
        var squares = Vector<double>.Zero;
        var cubes = Vector<double>.Zero;
        var fourths = Vector<double>.Zero;
        var variances = Vector<double>.Zero;
        var halfWidths = Vector<double>.Zero;
        var covered = Vector<long>.Zero;

        var vectors = MemoryMarshal.Cast<double, Vector<double>>(numbers[firstLane..]);
        var toVariance = Width / Vector<double>.Count;
        for (var at = 0; at < vectors.Length; at += 2 * toVariance)
        {
            var error = vectors[at] - target;
            var square = error * error;
            var variance = Vector.MaxNative(vectors[at + toVariance], Vector<double>.Zero);
            var halfWidth = Vector.SquareRoot(variance) * multiple;
            errors += error;
            squares += square;
            cubes += square * error;
            fourths += square * square;
            variances += variance;
            halfWidths += halfWidth;

            // A comparison that holds gives -1.
            covered -= Vector.LessThanOrEqual(Vector.Abs(error), halfWidth + tolerance);
        }

        ReadOnlySpan<Vector<double>> sums = [errors, squares, cubes, fourths, variances, 2 * halfWidths, Vector.ConvertToDouble(covered)];
        for (var lane = 0; lane < Vector<double>.Count && firstLane + lane < tallies.Length; lane++)
        {
            tallies[firstLane + lane].Add(
                new Tally.Sums(sums[0][lane], sums[1][lane], sums[2][lane], sums[3][lane], sums[4][lane], sums[5][lane], sums[6][lane]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToHistogram(ReadOnlySpan<double> numbers, int lane, int[] histogram)
    {
        var offset = offsets[lane];
        var trueTotal = trueTotals[lane];
        for (var at = lane; at < numbers.Length; at += 2 * Width)
        {
            histogram[EstimateBins.Of(numbers[at] + offset, trueTotal)]++;
        }
    }
}
