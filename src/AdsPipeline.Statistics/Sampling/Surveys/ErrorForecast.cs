using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>
/// The relative standard error that a plan will have next year, from those that it had in past years.
/// Ten years cannot show a high quantile by themselves, so errors are taken to be log-normal about their median.
/// </summary>
internal sealed class ErrorForecast
{
    // What is assumed of the logarithms' spread before any year is seen, and how many years' worth of evidence that is.
    private const double PriorSpread = 0.45;
    private const double PriorYears = 3;

    // A lucky year can have no error at all, which says nothing of how bad the unlucky ones get.
    private const double LeastOverMedian = 0.25;

    private readonly double spread;

    /// <param name="years">For each past year, its errors at several sizes near the plan's, scaled to the plan's size.</param>
    public ErrorForecast(IReadOnlyList<double[]> years)
    {
        ArgumentOutOfRangeException.ThrowIfZero(years.Count);
        double[] pooled = [.. years.Select(errors => errors.RootMeanSquare())];
        Years = years.Count;
        Typical = pooled.Median();
        Worst = pooled.Max();

        double SquaredLog(double error) => Math.Pow(Math.Log(Math.Max(error / Typical, LeastOverMedian)), 2);
        var squares = Typical > 0 ? years.Sum(errors => errors.Average(SquaredLog)) : 0;
        spread = Math.Sqrt(((PriorYears * PriorSpread * PriorSpread) + squares) / DegreesOfFreedom);
    }

    public int Years { get; }

    /// <summary>The median over the years.</summary>
    public double Typical { get; }

    public double Worst { get; }

    private double DegreesOfFreedom => PriorYears + Years - 1;

    /// <summary>The error that is not exceeded in this share of years to come: a prediction limit.</summary>
    public double Assured(double share)
    {
        if (share == 0.5)
        {
            return Typical;
        }

        var quantile = StudentT.InvCDF(0, 1, DegreesOfFreedom, share);
        return Typical * Math.Exp(quantile * spread * Math.Sqrt(1 + (1.0 / Years)));
    }
}
