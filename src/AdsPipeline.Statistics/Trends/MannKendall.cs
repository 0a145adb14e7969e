using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdsPipeline.Statistics.Trends;

/// <summary>The Mann-Kendall test for a steady rise or fall, corrected for ties and for continuity.</summary>
internal static class MannKendall
{
    /// <summary>The standard score, positive for a rise; null if all the values are equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double? Z(ReadOnlySpan<double> series)
    {
        var rises = 0;
        var variance = 0.0;
        for (var later = 0; later < series.Length; later++)
        {
            var value = new Vector<double>(series[later]);
            var inVectors = MemoryMarshal.Cast<double, Vector<double>>(series[..later]);
            var riseLanes = Vector<long>.Zero;
            var tieLanes = Vector<long>.Zero;
            foreach (var earlier in inVectors)
            {
                // A comparison that holds gives -1.
                riseLanes += Vector.LessThan(value, earlier) - Vector.GreaterThan(value, earlier);
                tieLanes -= Vector.Equals(value, earlier);
            }

            rises += (int)Vector.Sum(riseLanes);
            var ties = (int)Vector.Sum(tieLanes);
            foreach (var earlier in series[(inVectors.Length * Vector<double>.Count)..later])
            {
                rises += (series[later] > earlier ? 1 : 0) - (series[later] < earlier ? 1 : 0);
                ties += series[later] == earlier ? 1 : 0;
            }

            // n(n - 1)(2n + 5)/18 grows by m(m + 2)/3 when a value joins m others. The variance is
            // that for the whole series, less the same for each group of ties.
            variance += ((later * (later + 2.0)) - (ties * (ties + 2.0))) / 3;
        }

        return variance > 0 ? (rises - Math.Sign(rises)) / Math.Sqrt(variance) : null;
    }
}
