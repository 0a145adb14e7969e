using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>What a design may know of one agent: its damage on each transect in the latest earlier surveys.</summary>
internal sealed class DamageHistory
{
    /// <summary>Each year counts half as much as the next, so older ones would add 3% at most.</summary>
    public const int YearsUsed = 5;

    // Ground with no past damage is still expected to have this much of its share by forest.
    private const double LeastExpected = 0.1;

    /// <param name="years">Oldest first. NaN marks a transect that was not flown.</param>
    public DamageHistory(IEnumerable<double[]> years, double[] forest)
        : this([.. years.Select(year => new PastSurvey(year))], forest)
    {
    }

    private DamageHistory(List<PastSurvey> surveys, double[] forest)
    {
        var known = Recent(surveys, survey => survey.IsFragment).FindAll(survey => survey.FlownPartOf(forest) > 0);
        var whole = known.Where(survey => !survey.IsFragment).Select(survey => Filled(survey, forest)).ToList();
        Latest = whole.LastOrDefault();

        var patches = whole.Where(year => year.Sum() > 0).Select(Patch).ToList();
        if (patches.Count > 0)
        {
            QuietYearPatch = patches.Min();
            TypicalPatch = patches.Median();
        }

        var damaged = known.FindAll(survey => survey.MappedTotal() > 0);
        Shares = damaged.Count > 0 ? RecentShares(damaged, forest) : null;
    }

    public static DamageHistory None { get; } = Of([], []);

    /// <summary>The latest year, with its unflown forest given the damage per hectare of the flown.</summary>
    public double[]? Latest { get; }

    /// <summary>Each transect's share of the damage, recent years counting most. Null if there has been no damage.</summary>
    public double[]? Shares { get; }

    /// <summary>The damage on the transect that a typical damaged hectare lay in, in the year when that was least; else zero.</summary>
    public double QuietYearPatch { get; }

    /// <summary>The same in the median year.</summary>
    public double TypicalPatch { get; }

    /// <param name="surveys">Oldest first.</param>
    public static DamageHistory Of(IEnumerable<PastSurvey> surveys, double[] forest) => new(surveys.ToList(), forest);

    /// <summary>The years that count. Fragments do not push out the years that show the rest of the frame.</summary>
    public static List<T> Recent<T>(IReadOnlyList<T> years, Func<T, bool> isFragment)
    {
        var first = years.Count;
        for (var taken = 0; first > 0 && taken < YearsUsed; taken += isFragment(years[first]) ? 0 : 1)
        {
            first--;
        }

        return [.. years.Skip(first)];
    }

    private static double Patch(double[] year) => year.Sum(value => value * value) / year.Sum();

    private static double[] Filled(PastSurvey survey, double[] forest)
    {
        var rate = survey.MappedTotal() / survey.FlownPartOf(forest);
        return [.. forest.Select((size, rank) => survey.Mapped(rank) + ((1 - survey.Flown(rank)) * rate * size))];
    }

    /// <summary>
    /// A running mean for each transect, in which a year halves the weight of those before it on the ground that it flew.
    /// Unflown ground keeps the share that it had, or at first its share of the forest.
    /// </summary>
    private static double[] RecentShares(List<PastSurvey> surveys, double[] forest)
    {
        var allForest = forest.Sum();
        var byForest = Array.ConvertAll(forest, size => size / allForest);
        var sums = new double[forest.Length];
        var weights = new double[forest.Length];
        double[] shares = [.. byForest];
        foreach (var survey in surveys)
        {
            double[] expected = [.. shares.Zip(byForest, (share, even) => Math.Max(share, LeastExpected * even))];
            var yearTotal = survey.MappedTotal() * expected.Sum() / survey.FlownPartOf(expected);
            for (var rank = 0; rank < shares.Length; rank++)
            {
                var fading = 1 - (survey.Flown(rank) / 2);
                sums[rank] = (fading * sums[rank]) + (survey.Mapped(rank) / yearTotal);
                weights[rank] = (fading * weights[rank]) + survey.Flown(rank);

                var unknown = Math.Max(0, 1 - weights[rank]);
                shares[rank] = (sums[rank] + (unknown * byForest[rank])) / (weights[rank] + unknown);
            }
        }

        return shares;
    }
}
