using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Accuracy;

/// <summary>Aerial tree counts against field counts: Nelson, Boots and Wulder (2006), tables 1 to 3. Shares run from 0 to 1.</summary>
public sealed class SurveyAccuracy
{
    private readonly CountPair[] pairs;

    /// <param name="pairs">At least one.</param>
    public SurveyAccuracy(IEnumerable<CountPair> pairs)
    {
        this.pairs = [.. pairs];
        if (this.pairs.Length == 0)
        {
            throw new ArgumentException("Accuracy needs at least one pair of counts.", nameof(pairs));
        }

        Full = new(this.pairs, CountClass.Full);
        Classed = new(this.pairs, CountClass.Broad);
    }

    /// <summary>The margins of table 1, in trees.</summary>
    public static IReadOnlyList<int> PublishedMargins { get; } = [0, 1, 2, 5, 10];

    public int Pairs => pairs.Length;

    /// <summary>Counts up to 15 singly, then 16-20, 21-25, 26-50 and more.</summary>
    public ErrorMatrix Full { get; }

    /// <summary>The classes 0, 1-5, 6-10 and more.</summary>
    public ErrorMatrix Classed { get; }

    public long AerialTrees => pairs.Sum(pair => (long)pair.AerialTrees);

    public long FieldTrees => pairs.Sum(pair => (long)pair.FieldTrees);

    /// <summary>The mean of aerial minus field, in trees: positive when the survey overcounts.</summary>
    public double Bias => (double)(AerialTrees - FieldTrees) / Pairs;

    /// <summary>The bias as a share of the mean field count. Null when no trees were found.</summary>
    public double? RelativeBias => FieldTrees == 0 ? null : (double)(AerialTrees - FieldTrees) / FieldTrees;

    /// <summary>Half the width of the 95% t interval of <see cref="Bias"/>. Null for a single pair.</summary>
    public double? BiasMargin => Pairs < 2
        ? null
        : StudentT.InvCDF(0, 1, Pairs - 1, 0.975) * pairs.Select(pair => (double)pair.Error).StandardDeviation() / Math.Sqrt(Pairs);

    public double MeanAbsoluteError => pairs.Average(pair => Math.Abs((double)pair.Error));

    public double RootMeanSquareError => Math.Sqrt(pairs.Average(pair => (double)pair.Error * pair.Error));

    public double OvercountedShare => Share(pair => pair.Error > 0);

    public double UndercountedShare => Share(pair => pair.Error < 0);

    /// <summary>The share of sites whose two counts differ by at most so many trees.</summary>
    public double ShareWithin(int trees)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(trees);
        return Share(pair => Math.Abs(pair.Error) <= trees);
    }

    private double Share(Func<CountPair, bool> holds) => (double)pairs.Count(holds) / Pairs;
}
