namespace AdsPipeline.Statistics.Tests.Autocorrelation;

internal static class Orders
{
    /// <summary>Every order of the values, equal values told apart.</summary>
    public static IEnumerable<double[]> Of(double[] values) => values.Length <= 1
        ? [values]
        : values.SelectMany((first, at) => Of([.. values[..at], .. values[(at + 1)..]]).Select(rest => (double[])[first, .. rest]));
}
