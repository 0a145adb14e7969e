using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Sampling.Designs;

internal static class SampleDrawing
{
    /// <summary>Draws samples, and lays their ascending ranks end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Draw(this ISamplingDesign design, RandomSource random, int samples = 1)
    {
        var chosen = new bool[design.FrameSize];
        var ranks = new int[samples * design.SampleSize];
        for (var next = 0; next < ranks.Length;)
        {
            Array.Clear(chosen);
            design.Choose(random, chosen);

            // Writing every rank and advancing only past chosen ones avoids a branch that cannot be predicted.
            for (int rank = 0, end = next + design.SampleSize; next < end; rank++)
            {
                ranks[next] = rank;
                next += chosen[rank] ? 1 : 0;
            }
        }

        return ranks;
    }
}
