using System.Globalization;
using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Statistics.Tests.Sampling;

/// <summary>Frames to sample: a made-up one small enough to enumerate, synthetic outbreaks, and the real cases.</summary>
internal static class Populations
{
    public static double[] Damage { get; } = [0, 3.5, 12, 7.25, 0, 41, 18.5, 2, 0, 9, 66, 23.5];

    public static double[] Forest { get; } = [10, 35, 60, 80, 45, 400, 90, 30, 15, 70, 150, 55];

    public static double[] LastYear { get; } = [1, 0, 10, 9, 0, 30, 25, 0, 0, 4, 50, 80];

    public static DesignInputs Small { get; } = new DesignInputs(Forest, Strata: 2).For(new DamageHistory([LastYear], Forest));

    public static Estimate EstimateFrom(this ISamplingDesign design, int[] sample, double[] values) =>
        design.Estimate(sample, SeriesMoments.Take(values, sample));

    /// <summary>Synthetic: a smooth outbreak that drifts over the years, with noise, and no damage below a threshold.</summary>
    public static (double[] Forest, double[][] Years) Outbreak(int seed, int frameSize, double persistence, double threshold)
    {
        var random = new RandomSource(seed, "outbreak");
        double[] Field()
        {
            var level = random.NextNormal();
            return [.. Enumerable.Range(0, frameSize).Select(_ => level = (0.9 * level) + (Math.Sqrt(0.19) * random.NextNormal()))];
        }

        var forest = Array.ConvertAll(Field(), level => 1000 * Math.Exp(0.6 * level));
        var pressure = Field();
        var years = new double[6][];
        for (var year = 0; year < years.Length; year++)
        {
            pressure =
                [.. pressure.Zip(Field(), (old, fresh) => (persistence * old) + (Math.Sqrt(1 - (persistence * persistence)) * fresh))];
            years[year] = [.. pressure.Zip(forest, (level, size) =>
                size / 100 * Math.Max(0, Math.Exp(level + (0.3 * random.NextNormal())) - threshold))];
        }

        return (forest, years);
    }

    public static (double[] Forest, Dictionary<(int Year, string Agent), double[]> Series) Real(string caseName)
    {
        var forest = SharedFolder.Expected(caseName, "transect").Where(row => row["in_frame"] == "True")
            .Select(row => Number(row["forest_ha"]));
        var series = SharedFolder.Expected(caseName, "transect_damage").GroupBy(row => ((int)Number(row["year"]), row["agent"]));
        return ([.. forest], series.ToDictionary(rows => rows.Key, rows => rows.Select(row => Number(row["footprint_ha"])).ToArray()));
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
