using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>An observation, with its feature's position in the year.</summary>
internal readonly record struct FeatureRow(int Feature, DamageObservation Observation);

/// <summary>
/// Some of a year's observations, gathered by feature. A feature takes the highest percent affected
/// among them, and the sum of their trees.
/// </summary>
internal sealed class FeatureGroup
{
    // A few rows rated another way do not make a year's method another.
    private const double NotableShare = 0.05;

    private readonly List<(string? Method, double AreaHa)> ratings = [];
    private readonly List<Patch> patches = [];
    private readonly List<double?> trees = [];

    /// <summary>Each names its feature by its position in the year.</summary>
    public IReadOnlyList<Patch> Patches => patches;

    /// <summary>For each patch; null if none of its observations has a count.</summary>
    public IReadOnlyList<double?> Trees => trees;

    /// <summary>Null if there are features but none has a count.</summary>
    public double? TotalTrees => trees.Count > 0 && trees.TrueForAll(count => count is null) ? null : trees.Sum();

    /// <summary>The methods that rated a notable share of the rated area, from the most used; null if none did.</summary>
    public string? RatingMethod
    {
        get
        {
            var methods = ratings.Where(rating => rating is { Method: not null, AreaHa: > 0 })
                .AggregateBy(rating => rating.Method!, 0.0, (sum, rating) => sum + rating.AreaHa)
                .ToList();
            var notable = methods.Where(method => method.Value >= NotableShare * methods.Sum(any => any.Value))
                .OrderByDescending(method => method.Value);
            return methods.Count == 0 ? null : string.Join(" and ", notable.Select(method => method.Key));
        }
    }

    /// <param name="rows">In the order of their features.</param>
    public static FeatureGroup Of(List<FeatureRow> rows)
    {
        var group = new FeatureGroup();
        rows.ForEach(row => group.Add(row.Feature, row.Observation));
        return group;
    }

    /// <summary>One group for each key, in no particular order.</summary>
    /// <param name="rows">In the order of their features.</param>
    public static List<(TKey Key, FeatureGroup Group)> Split<TKey>(List<FeatureRow> rows, Func<DamageObservation, TKey> keyOf)
    {
        // The wrapping lets null be a key.
        var groups = new Dictionary<ValueTuple<TKey>, FeatureGroup>();
        foreach (var (feature, observation) in rows)
        {
            var key = ValueTuple.Create(keyOf(observation));
            if (!groups.TryGetValue(key, out var group))
            {
                groups[key] = group = new FeatureGroup();
            }

            group.Add(feature, observation);
        }

        return [.. groups.Select(entry => (entry.Key.Item1, entry.Value))];
    }

    /// <summary>Null only if both are.</summary>
    public static double? SumOfKnown(double? first, double? second) => first is null ? second : first + (second ?? 0);

    private void Add(int feature, DamageObservation row)
    {
        var share = row.PercentAffected / 100 ?? double.NaN;
        if (patches.Count > 0 && patches[^1].Shape == feature)
        {
            trees[^1] = SumOfKnown(trees[^1], row.Trees);
            // CompareTo puts NaN, the unrated, below every share.
            if (share.CompareTo(patches[^1].Share) > 0)
            {
                patches[^1] = new Patch(feature, share);
                ratings[^1] = (row.RatingMethod, row.AreaHa ?? 0);
            }
        }
        else
        {
            patches.Add(new Patch(feature, share));
            trees.Add(row.Trees);
            ratings.Add((row.RatingMethod, row.AreaHa ?? 0));
        }
    }
}
