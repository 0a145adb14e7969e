namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>What one sample says about a total: the estimate, its estimated variance and a 95% interval.</summary>
internal readonly record struct Estimate(double Total, double Variance, double Lower, double Upper)
{
    public double StandardError => Math.Sqrt(Variance);

    /// <summary>A total that is known without sampling error.</summary>
    public static Estimate Exactly(double total) => new(total, 0, total, total);
}
