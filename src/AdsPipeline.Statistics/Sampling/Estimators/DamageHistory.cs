namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>What a design may know of one agent: its damage on each transect in the latest earlier censuses.</summary>
internal sealed class DamageHistory
{
    /// <summary>Each year counts half as much as the next, so older ones would add 3% at most.</summary>
    public const int YearsUsed = 5;

    /// <param name="years">
    /// Oldest first. NaN marks a transect that was not flown; it is given that year's damage per hectare of forest.
    /// </param>
    public DamageHistory(IEnumerable<double[]> years, double[] forest)
    {
        var known = years.TakeLast(YearsUsed).Where(year => !year.All(double.IsNaN)).Select(year => Fill(year, forest)).ToList();
        var damaged = known.Where(year => year.Any(value => value > 0)).ToList();
        Latest = known.LastOrDefault();
        if (damaged.Count > 0)
        {
            Shares = RecentShares(damaged);
            QuietYearPatch = damaged.Min(year => year.Sum(value => value * value) / year.Sum());
        }
    }

    public static DamageHistory None { get; } = new([], []);

    public double[]? Latest { get; }

    /// <summary>Each transect's share of the damage, recent years counting most. Null if there has been no damage.</summary>
    public double[]? Shares { get; }

    /// <summary>The damage on the transect that a typical damaged hectare lay in, in the year when that was least; else zero.</summary>
    public double QuietYearPatch { get; }

    private static double[] Fill(double[] year, double[] forest)
    {
        var flown = Enumerable.Range(0, year.Length).Where(rank => !double.IsNaN(year[rank])).ToList();
        var rate = flown.Sum(rank => year[rank]) / flown.Sum(rank => forest[rank]);
        return [.. year.Select((value, rank) => double.IsNaN(value) ? rate * forest[rank] : value)];
    }

    private static double[] RecentShares(List<double[]> years)
    {
        var shares = new double[years[0].Length];
        var weights = Math.Pow(2, years.Count) - 1;
        for (var year = 0; year < years.Count; year++)
        {
            var scale = Math.Pow(2, year) / weights / years[year].Sum();
            for (var rank = 0; rank < shares.Length; rank++)
            {
                shares[rank] += scale * years[year][rank];
            }
        }

        return shares;
    }
}
