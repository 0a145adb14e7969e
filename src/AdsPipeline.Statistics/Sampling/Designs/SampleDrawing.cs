using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Sampling.Designs;

internal static class SampleDrawing
{
    /// <summary>Draws samples, and lays their ascending ranks end to end.</summary>
    public static int[] Draw(this ISamplingDesign design, RandomSource random, int samples = 1)
    {
        var ranks = new int[samples * design.SampleSize];
        design.Choose(random, ranks);
        for (var start = 0; start < ranks.Length; start += design.SampleSize)
        {
            Array.Sort(ranks, start, design.SampleSize);
        }

        return ranks;
    }

    /// <summary>For choices that are coin tosses. The compiler would make a branch of each, mispredicted half the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Select(bool condition, int ifTrue, int ifFalse) => ifFalse + ((ifTrue - ifFalse) & -(condition ? 1 : 0));
}
