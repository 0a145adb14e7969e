using MathNet.Numerics.Distributions;

namespace AdsPipeline.Statistics.Adaptive;

/// <summary>How many strips to draw. Never fewer than two, which a variance needs.</summary>
internal static class StripSampleSize
{
    /// <summary>Coggins, Coops and Wulder (2010), eq. 2, which is misprinted as range²/4.</summary>
    public static double VarianceFromRange(double range) => Math.Pow(range / 4, 2);

    /// <summary>Their eq. 1. It treats the cells of a strip as independent, and its error, called 5%, is in trees a cell.</summary>
    public static int Published(double range, int cellsPerStrip, double errorPerCell = 5, double confidence = 0.98)
    {
        var t = Normal.InvCDF(0, 1, (1 + confidence) / 2);
        var strips = t * t * VarianceFromRange(range) / (errorPerCell * errorPerCell) / cellsPerStrip;
        return (int)Math.Clamp(Math.Ceiling(strips), 2, int.MaxValue);
    }

    /// <summary>The fewest strips whose true standard error on this grid is within a percentage of its total.</summary>
    public static int ForError(AdaptiveDesign design, double percentStandardError)
    {
        var limit = Math.Pow(percentStandardError / 100 * design.Grid.Total, 2);
        var (low, high) = (Math.Min(2, design.Grid.Strips), design.Grid.Strips);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = design.ExactVariance(middle) <= limit ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
