using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>Bins of estimate over true total, 5% wide and centred on 0, 0.05 ... 3, so that designs can be laid over each other.</summary>
internal static class EstimateBins
{
    public const int PerTotal = 20;
    public const int Count = (3 * PerTotal) + 1;

    /// <summary>The first and last bins also take everything beyond them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double estimate, double trueTotal) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative((estimate / trueTotal * PerTotal) + 0.5, 0), Count - 1));

    public static double Centre(int bin) => (double)bin / PerTotal;
}
