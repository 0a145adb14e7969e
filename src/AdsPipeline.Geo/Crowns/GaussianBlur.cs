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

    public GaussianBlur(double sigmaCells)
    {
        var bell = Enumerable.Range(0, RadiusOf(sigmaCells) + 1).Select(step => Math.Exp(-0.5 * Math.Pow(step / sigmaCells, 2))).ToArray();
        var total = (2 * bell.Sum()) - bell[0];
        weights = [.. bell.Select(weight => (float)(weight / total))];
    }

    public static int RadiusOf(double sigmaCells) => (int)((Deviations * sigmaCells) + 0.5);

    /// <param name="target">Must not overlap the source.</param>
    public void Apply(ReadOnlySpan<float> source, Span<float> target, int columns, int rows)
    {
        var radius = weights.Length - 1;
        if (line.Length != columns + (2 * radius))
        {
            line = new float[columns + (2 * radius)];
        }

        var middle = line.AsSpan(radius, columns);
        ReadOnlySpan<float> beyond = new float[columns];
        for (var row = 0; row < rows; row++)
        {
            middle.Clear();
            AddPair(middle, source.Slice(row * columns, columns), beyond, weights[0]);
            for (var step = 1; step <= radius; step++)
            {
                var above = row >= step ? source.Slice((row - step) * columns, columns) : beyond;
                var below = row + step < rows ? source.Slice((row + step) * columns, columns) : beyond;
                AddPair(middle, above, below, weights[step]);
            }

            var result = target.Slice(row * columns, columns);
            result.Clear();
            AddPair(result, middle, beyond, weights[0]);
            for (var step = 1; step <= radius; step++)
            {
                AddPair(result, line.AsSpan(radius - step, columns), line.AsSpan(radius + step, columns), weights[step]);
            }
        }
    }

    private static unsafe void AddPair(Span<float> sums, ReadOnlySpan<float> first, ReadOnlySpan<float> second, float weight)
    {
        fixed (float* sum = sums, left = first, right = second)
        {
            var i = 0;
            for (; i <= sums.Length - Vector<float>.Count; i += Vector<float>.Count)
            {
                (Vector.Load(sum + i) + ((Vector.Load(left + i) + Vector.Load(right + i)) * weight)).Store(sum + i);
            }

            for (; i < sums.Length; i++)
            {
                sum[i] += (left[i] + right[i]) * weight;
            }
        }
    }
}
