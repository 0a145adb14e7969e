namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>A simple random sample without replacement, by Floyd's algorithm, whose work does not grow with the frame.</summary>
internal static class SimpleRandomDraw
{
    public static int[] Indices(int frameSize, int sampleSize, RandomSource random)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sampleSize, frameSize);
        var taken = new HashSet<int>(sampleSize);
        var sample = new int[sampleSize];
        for (var slot = 0; slot < sampleSize; slot++)
        {
            var last = frameSize - sampleSize + slot;
            var index = random.NextIndex(last + 1);
            sample[slot] = taken.Contains(index) ? last : index;
            taken.Add(sample[slot]);
        }

        return sample;
    }
}
