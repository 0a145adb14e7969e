using System.Numerics;

namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// A separable Gaussian filter that takes cells beyond the edges as zero. Each cell's terms are added in one order wherever it
/// lies in a tile, so tiles agree to the last bit. An instance belongs to one thread.
/// </summary>
internal sealed class GaussianBlur
{
    private const double Deviations = 2.5;

    // From the centre outwards.
    private readonly float[] weights;
    private float[] line = [];
    private float[] beyond = [];

    public GaussianBlur(double sigmaCells)
    {
        var bell = Enumerable.Range(0, RadiusOf(sigmaCells) + 1).Select(step => Math.Exp(-0.5 * Math.Pow(step / sigmaCells, 2))).ToArray();
        var total = (2 * bell.Sum()) - bell[0];
        weights = [.. bell.Select(weight => (float)(weight / total))];
    }

    public static int RadiusOf(double sigmaCells) => (int)((Deviations * sigmaCells) + 0.5);

    /// <param name="target">Must not overlap the source.</param>
    public unsafe void Apply(ReadOnlySpan<float> source, Span<float> target, int columns, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(source.Length, target.Length), columns * rows);
        var radius = weights.Length - 1;
        if (line.Length != columns + (2 * radius))
        {
            line = new float[columns + (2 * radius)];
            beyond = new float[columns];
        }

        // For each weight, the two runs of cells that it multiplies.
        var before = stackalloc float*[weights.Length];
        var after = stackalloc float*[weights.Length];
        fixed (float* sources = source, targets = target, padded = line, zeros = beyond)
        {
            var middle = padded + radius;
            for (var row = 0; row < rows; row++)
            {
                for (var step = 0; step <= radius; step++)
                {
                    before[step] = row >= step ? sources + ((row - step) * columns) : zeros;
                    after[step] = step > 0 && row + step < rows ? sources + ((row + step) * columns) : zeros;
                }

                SumPairs(before, after, middle, columns);
                for (var step = 0; step <= radius; step++)
                {
                    before[step] = middle - step;
                    after[step] = step > 0 ? middle + step : zeros;
                }

                SumPairs(before, after, targets + (row * columns), columns);
            }
        }
    }

    /// <summary>Four vectors of sums stay in registers while the weights go by.</summary>
    private unsafe void SumPairs(float** before, float** after, float* sums, int count)
    {
        var width = Vector<float>.Count;
        for (var block = 0; count >= 4 * width && block < count; block += 4 * width)
        {
            // The last block overlaps the one before it.
            var start = Math.Min(block, count - (4 * width));
            Vector<float> first = default, second = default, third = default, fourth = default;
            for (var step = 0; step < weights.Length; step++)
            {
                var left = before[step] + start;
                var right = after[step] + start;
                var weight = new Vector<float>(weights[step]);
                first += (Vector.Load(left) + Vector.Load(right)) * weight;
                second += (Vector.Load(left + width) + Vector.Load(right + width)) * weight;
                third += (Vector.Load(left + (2 * width)) + Vector.Load(right + (2 * width))) * weight;
                fourth += (Vector.Load(left + (3 * width)) + Vector.Load(right + (3 * width))) * weight;
            }

            first.Store(sums + start);
            second.Store(sums + start + width);
            third.Store(sums + start + (2 * width));
            fourth.Store(sums + start + (3 * width));
        }

        for (var i = 0; count < 4 * width && i < count; i++)
        {
            sums[i] = 0;
            for (var step = 0; step < weights.Length; step++)
            {
                sums[i] += (before[step][i] + after[step][i]) * weights[step];
            }
        }
    }
}
