namespace AdsPipeline.Statistics.Trends;

/// <summary>The number, sum and sum of squares of the values that are present in a stack of surveys.</summary>
internal readonly record struct StackMoments(double Count, double Sum, double SumOfSquares)
{
    public double Mean => Sum / Count;

    public double Variance => (SumOfSquares / Count) - (Mean * Mean);

    /// <summary>False where the variance is no more than rounding.</summary>
    public bool Varies => Variance > 1e-12 * Mean * Mean;
}
