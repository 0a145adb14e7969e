using AdsPipeline.Model.Frame;

namespace AdsPipeline.Model.Coverage;

/// <summary>The weight of each transect of a stored plan.</summary>
/// <param name="FrameHash">Null for a plan from a plain table, whose transects are taken to be the project's.</param>
internal sealed record PlannedLines(SortedDictionary<int, double> Weights, string? FrameHash = null)
{
    public bool Fits(string frameHash) => FrameHash is null || FrameHash == frameHash;
}

/// <summary>
/// What tells a sampled year from a census. A survey file cannot: to the overlay, lines that nobody flew look undamaged.
/// So each year is compared with the plans that were made for it.
/// </summary>
/// <param name="IsSample">What the user's settings say, if anything.</param>
/// <param name="Plans">The year's plans.</param>
internal sealed record SampleEvidence(bool? IsSample, IReadOnlyList<PlannedLines> Plans)
{
    // Polygons that spill over from a flown line put some damage on its neighbours; a census has about all that the lines predict.
    private const double MostSpill = 0.5;

    private const int FewestLoneLines = 10;

    public static SampleEvidence Of(int year, SamplingSettings settings, ILookup<int, PlannedLines> plans) =>
        new(settings.SampledYears.Contains(year) ? true : settings.CensusYears.Contains(year) ? false : null, [.. plans[year]]);

    /// <summary>A year in the measure that shows its own damage best, marked as a sample if it is one.</summary>
    public YearSeries Classify(IReadOnlyList<TransectDamage> rows, double[]? flownShares, SamplingFrame frame)
    {
        var measure = DamageMeasures.Default([DamageMeasures.IsCounted(rows)]);
        var onThisFrame = this with { Plans = [.. Plans.Where(plan => plan.Fits(frame.Hash()))] };
        return onThisFrame.Apply(YearSeries.Of(rows, measure, flownShares, frame.Sizes), frame.Ids);
    }

    /// <summary>The year, marked as a sample if it is one.</summary>
    public YearSeries Apply(YearSeries year, int[] ids)
    {
        var damage = ids.Zip(Damage(year), (id, hectares) => (Id: id, Hectares: hectares)).ToList();
        bool Explains(SortedDictionary<int, double> plan)
        {
            var seenOffLines = damage.Where(transect => !plan.ContainsKey(transect.Id)).Sum(transect => transect.Hectares);
            var predicted = damage.Sum(transect => (plan.GetValueOrDefault(transect.Id, 1) - 1) * transect.Hectares);
            return plan.Count < ids.Length && seenOffLines <= MostSpill * predicted;
        }

        return IsSample ?? Plans.Any(plan => Explains(plan.Weights)) ? year with { Kind = SurveyKind.Sample } : year;
    }

    /// <summary>Whether a supposed census looks like a sample whose plan is lost: outbreaks do not keep to lone lines.</summary>
    public bool Doubts(YearSeries year)
    {
        var damaged = Damage(year).Select(hectares => hectares > 0).ToList();
        return IsSample is null && year.Kind == SurveyKind.Census && damaged.Count(any => any) >= FewestLoneLines
            && !damaged.Zip(damaged.Skip(1)).Any(neighbours => neighbours.First && neighbours.Second);
    }

    private static IEnumerable<double> Damage(YearSeries year) =>
        year.Damage.GetAt(0).Value.Select((_, rank) => year.Damage.Values.Max(agent => agent[rank] > 0 ? agent[rank] : 0));
}
