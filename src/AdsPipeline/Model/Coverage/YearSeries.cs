using AdsPipeline.Model.Frame;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Model.Coverage;

internal enum SurveyKind
{
    /// <summary>All of the forest was flown, as far as is known.</summary>
    Census,

    /// <summary>Some of it was not.</summary>
    Partial,

    /// <summary>Only the lines of a plan were flown.</summary>
    Sample,
}

/// <summary>One year's damage on the frame.</summary>
/// <param name="Damage">Each agent's damage by rank. NaN marks a transect that was not flown, the same ones for every agent.</param>
internal sealed record YearSeries(int Year, SurveyKind Kind, OrderedDictionary<string, double[]> Damage)
{
    /// <summary>Ground counts as flown whole from this share, since the outline of a flight never follows the forest's exactly.</summary>
    public const double Whole = 0.98;

    /// <summary>The share of each transect's forest that was flown; null for a census.</summary>
    public double[]? FlownShares { get; init; }

    /// <summary>That of the whole frame's forest; null in a plan of format 1.</summary>
    public double? FlownShare { get; init; }

    /// <summary>For agents that have any, the share of the damage that the measure leaves out.</summary>
    public Dictionary<string, double>? Unmeasured { get; init; }

    private double[] First => Damage.GetAt(0).Value;

    /// <summary>A census, or a partial survey if some of the forest was not flown.</summary>
    /// <param name="flownShares">Null if every transect with a value was flown whole.</param>
    /// <param name="sizes">Each transect's forest; null if they are equal.</param>
    public static YearSeries Of(
        int year, OrderedDictionary<string, double[]> damage, double[]? flownShares = null, double[]? sizes = null)
    {
        double[] shares = [.. damage.GetAt(0).Value.Select((value, rank) => double.IsNaN(value) ? 0 : flownShares?[rank] ?? 1)];
        var overall = sizes is null ? shares.Average() : shares.Zip(sizes, (share, size) => share * size).Sum() / sizes.Sum();
        var isCensus = overall >= Whole && !shares.Contains(0);
        return new YearSeries(year, isCensus ? SurveyKind.Census : SurveyKind.Partial, damage)
        {
            FlownShares = isCensus ? null : shares,
            FlownShare = overall,
        };
    }

    /// <param name="rows">One year's, by agent and then transect.</param>
    public static YearSeries Of(IReadOnlyList<TransectDamage> rows, DamageMeasure measure, double[]? flownShares, double[] sizes)
    {
        var damage = new OrderedDictionary<string, double[]>();
        var unmeasured = new Dictionary<string, double>();
        foreach (var agent in rows.GroupBy(row => row.Agent))
        {
            damage[agent.Key] = [.. agent.Select(row => row.SurveyedShare == 0 ? double.NaN : measure.Of(row))];
            if (measure.UnmeasuredShare([.. agent]) is > 0 and var share)
            {
                unmeasured[agent.Key] = share;
            }
        }

        return Of(rows[0].Year, damage, flownShares, sizes) with { Unmeasured = unmeasured.Count > 0 ? unmeasured : null };
    }

    public int[] FlownRanks() => [.. Enumerable.Range(0, First.Length).Where(rank => !double.IsNaN(First[rank]))];

    public bool IsFlownWhole(int rank) => !double.IsNaN(First[rank]) && (FlownShares?[rank] ?? 1) >= Whole;

    /// <summary>Whether it shows enough of the frame for a plan to be judged on it.</summary>
    public bool IsHistory() => Kind != SurveyKind.Sample && (FlownShare ?? ((double)FlownRanks().Length / First.Length)) >= 0.5;

    public double UnmeasuredShare(string agent) => Unmeasured?.GetValueOrDefault(agent) ?? 0;

    /// <summary>Whether there was damage, but none of it has the measure.</summary>
    public bool LacksMeasure() => Unmeasured is not null && !Damage.Values.Any(agent => agent.Any(value => value > 0));

    /// <summary>An agent's values; all unknown for one that this year does not have.</summary>
    public double[] Of(string agent) => Damage.GetValueOrDefault(agent) ?? Array.ConvertAll(First, _ => double.NaN);

    /// <summary>The values of `all`, or in a table without it the agents' sum.</summary>
    public double[] OfAllAgents() => AllAgents.Of(Damage);

    /// <summary>Some of this year's values, as a design sees them in a later year.</summary>
    /// <param name="ranks">The part of the frame that the design draws from.</param>
    public PastSurvey AsPast(double[] values, int[] ranks) => new(SeriesMoments.Take(values, ranks))
    {
        FlownShares = FlownShares is null ? null : SeriesMoments.Take(FlownShares, ranks),
        IsFragment = !IsHistory(),
    };
}
