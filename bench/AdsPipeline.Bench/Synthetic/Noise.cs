namespace AdsPipeline.Bench.Synthetic;

/// <summary>Smooth random fields that depend only on their seed and the place.</summary>
internal static class Noise
{
    /// <summary>Uniform on [0, 1), and unrelated between lattice nodes.</summary>
    public static double Hash(int seed, long column, long row)
    {
        var bits = ((ulong)column * 0x9E3779B97F4A7C15) ^ ((ulong)row * 0xC2B2AE3D27D4EB4F) ^ ((ulong)seed * 0x165667B19E3779F9);
        bits = (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9;
        return (long)((bits ^ (bits >> 29)) * 0x94D049BB133111EB >> 11) / (double)(1L << 53);
    }

    /// <summary>From 0 to 1, with features about <paramref name="metres"/> across and finer ones in each further octave.</summary>
    public static double Field(int seed, double x, double y, double metres, int octaves)
    {
        double sum = 0, weights = 0, weight = 1;
        for (var octave = 0; octave < octaves; octave++, metres /= 2.3, weight *= 0.55)
        {
            // Turning each octave hides the lattice.
            (x, y) = ((0.8 * x) + (0.6 * y), (0.8 * y) - (0.6 * x));
            (sum, weights) = (sum + (weight * Smooth(seed + (97 * octave), x / metres, y / metres)), weights + weight);
        }

        return sum / weights;
    }

    private static double Smooth(int seed, double x, double y)
    {
        static double Ease(double t) => t * t * (3 - (2 * t));
        long column = (long)Math.Floor(x), row = (long)Math.Floor(y);
        double Along(long line) => double.Lerp(Hash(seed, column, line), Hash(seed, column + 1, line), Ease(x - column));
        return double.Lerp(Along(row), Along(row + 1), Ease(y - row));
    }
}
