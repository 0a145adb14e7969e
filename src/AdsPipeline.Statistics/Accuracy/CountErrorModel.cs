namespace AdsPipeline.Statistics.Accuracy;

/// <summary>What a simulated true count may depend on.</summary>
public enum CountErrorForm
{
    /// <summary>One distribution for every point, whatever its aerial count: Nelson, Boots and Wulder (2006).</summary>
    Published,

    /// <summary>One distribution for each aerial class: 1-5, 6-10 and more than 10 trees.</summary>
    Conditional,
}

/// <summary>The distribution that serves one aerial class.</summary>
/// <param name="Pairs">The pairs in the class.</param>
/// <param name="Fallback">Why the class uses the fit to all pairs instead of its own, if it does.</param>
internal sealed record ClassFit(CountClass Class, int Pairs, ZeroInflatedGamma Distribution, string? Fallback);

/// <summary>
/// The true number of trees at a surveyed point: a zero-inflated, discretised gamma fitted to field counts.
/// It describes points that the survey recorded, so pairs with no aerial trees take no part. Immutable.
/// </summary>
public sealed class CountErrorModel
{
    /// <summary>The fewest pairs to which a distribution is fitted.</summary>
    public const int MinimumPairs = 30;

    private readonly CountClass[] classes;

    private CountErrorModel(ClassFit[] fits) => (Fits, classes) = (fits, Array.ConvertAll(fits, fit => fit.Class));

    /// <summary>Null, or which classes had too little data for their own fit.</summary>
    public string? Fallback => Fits.Any(fit => fit.Fallback is not null)
        ? string.Join(' ', Fits.Select(fit => fit.Fallback).OfType<string>())
        : null;

    internal IReadOnlyList<ClassFit> Fits { get; }

    /// <returns>Null when a model can be fitted; otherwise why not, as a clause for the user.</returns>
    public static string? Obstacle(IReadOnlyList<CountPair> pairs)
    {
        var counts = FieldCounts(pairs);
        var distinct = counts.Where(count => count > 0).Distinct().Count();
        if (counts.Count < MinimumPairs)
        {
            return $"too few pairs have aerial trees ({counts.Count}, where a fit needs {MinimumPairs})";
        }

        return distinct < ZeroInflatedGamma.FewestDistinctCounts
            ? $"too few different field counts are above zero ({distinct}, where a fit needs {ZeroInflatedGamma.FewestDistinctCounts})"
            : null;
    }

    /// <exception cref="ArgumentException">There is an <see cref="Obstacle"/>.</exception>
    public static CountErrorModel Fit(IReadOnlyList<CountPair> pairs, CountErrorForm form)
    {
        if (Obstacle(pairs) is { } obstacle)
        {
            throw new ArgumentException($"No count-error model can be fitted: {obstacle}.", nameof(pairs));
        }

        var counts = FieldCounts(pairs);
        var pooled = ZeroInflatedGamma.Fit(counts);
        return form switch
        {
            CountErrorForm.Published => new([new(new(1, null), counts.Count, pooled, null)]),
            CountErrorForm.Conditional => new([.. CountClass.Broad.Skip(1).Select(aerialClass => FitClass(pairs, aerialClass, pooled))]),
            _ => throw new ArgumentOutOfRangeException(nameof(form)),
        };
    }

    /// <summary>A possible true count, a whole number from zero up, for a point with this aerial count.</summary>
    public double Draw(double aerialTrees, RandomSource random) => For(aerialTrees).Quantile(random.NextDouble());

    /// <summary>The expectation of <see cref="Draw"/>.</summary>
    public double Mean(double aerialTrees) => For(aerialTrees).Mean;

    private static List<int> FieldCounts(IEnumerable<CountPair> pairs) =>
        [.. pairs.Where(pair => pair.AerialTrees > 0).Select(pair => pair.FieldTrees)];

    private static ClassFit FitClass(IReadOnlyList<CountPair> pairs, CountClass aerialClass, ZeroInflatedGamma pooled)
    {
        var own = pairs.Where(pair => CountClass.Broad[CountClass.IndexOf(CountClass.Broad, pair.AerialTrees)] == aerialClass).ToList();
        return Obstacle(own) is { } obstacle
            ? new(aerialClass, own.Count, pooled, $"Aerial class {aerialClass.Label} uses the fit to all pairs: {obstacle}.")
            : new(aerialClass, own.Count, ZeroInflatedGamma.Fit(FieldCounts(own)), null);
    }

    private ZeroInflatedGamma For(double aerialTrees) => Fits[CountClass.IndexOf(classes, aerialTrees)].Distribution;
}
