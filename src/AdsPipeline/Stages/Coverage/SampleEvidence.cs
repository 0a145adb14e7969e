using AdsPipeline.Stages.Sampling;

namespace AdsPipeline.Stages.Coverage;

/// <summary>
/// What tells a sampled year from a census. A survey file cannot: to the overlay, lines that nobody flew look undamaged.
/// So each year is compared with the plans that were made for it.
/// </summary>
/// <param name="IsSample">What the user's settings say, if anything.</param>
/// <param name="Plans">For each of the year's plans, the weight of each planned transect.</param>
internal sealed record SampleEvidence(bool? IsSample, IReadOnlyList<SortedDictionary<int, double>> Plans)
{
    // Polygons that spill over from a flown line put some damage on its neighbours; a census has about all that the lines predict.
    private const double MostSpill = 0.5;

    public static SampleEvidence Of(int year, SamplingSettings settings, ILookup<int, SortedDictionary<int, double>> plans) =>
        new(settings.SampledYears.Contains(year) ? true : settings.CensusYears.Contains(year) ? false : null, [.. plans[year]]);

    /// <summary>The year, marked as a sample if it is one.</summary>
    public YearSeries Apply(YearSeries year, int[] ids)
    {
        var damage = ids.Select((id, rank) => (Id: id, Hectares: year.Damage.Values.Max(agent => agent[rank])))
            .Where(transect => transect.Hectares > 0).ToList();
        bool Explains(SortedDictionary<int, double> plan) =>
            damage.Where(transect => !plan.ContainsKey(transect.Id)).Sum(transect => transect.Hectares)
            < MostSpill * damage.Where(transect => plan.ContainsKey(transect.Id))
                .Sum(transect => (plan[transect.Id] - 1) * transect.Hectares);
        return IsSample ?? Plans.Any(Explains) ? year with { Kind = SurveyKind.Sample } : year;
    }
}
