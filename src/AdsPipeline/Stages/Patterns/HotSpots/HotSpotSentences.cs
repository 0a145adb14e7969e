using AdsPipeline.Statistics.HotSpots.MapWide;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>What the stage says in its notes, its warnings and the run's closing lines.</summary>
internal static class HotSpotSentences
{
    public const string NothingAtRisk =
        "No cell is at risk: no forest, or none of the study area, was flown. Check `surveyed`.";

    public const string OnlyTheExtent =
        "With no `forest`, `study_area` or `surveyed`, chance is an even scatter over the box around the data. "
        + "That means little: any patch of host forest looks clustered, and another box gives other spots.";

    public static string? MoreRandomizations(int made, int? needed) =>
        needed is null ? null
        : made < SpotTest.LeastRandomizations
            ? $"{made} randomizations are too few for any spot to be significant: use at least {needed}."
        : $"Another seed could change the significant spots, so more randomizations are needed: about {needed}.";

    /// <summary>One for the year, in words that are the same every year, so that the run's summary can fold them.</summary>
    public static string? SeedWarning(List<HotSpotSummary> year)
    {
        var unsettled = year.FindAll(row => row.RandomizationsNeeded is not null);
        return unsettled.Count == 0
            ? null
            : $"Hot spots in {year[0].Year}: more randomizations are needed to settle the significant spots of "
                + $"{unsettled.Count} of {year.Count} agents; see hotspot_summary.randomizations_needed. "
                + $"Set `hotspots.randomizations` to {unsettled.Max(row => row.RandomizationsNeeded)} before acting on their outlines.";
    }

    public static IEnumerable<string> Closing(HotSpotSummary all)
    {
        yield return $"Hot spots in {all.Year}: {Finding(all)}{CellShares(all)}";
        if (all is { ConditionedOn: ConditionedOn.DataExtent, Patches: > 1 })
        {
            yield return OnlyTheExtent;
        }
    }

    private static string Finding(HotSpotSummary all) => all switch
    {
        { CellsAtRisk: 0 } => "no ground could be tested.",
        { Patches: 0, FeaturesOutOfReach: > 0 } => "all the damage lies off the ground that can be tested.",
        { Patches: 0 } => "there is no damage to test.",
        { Patches: 1 } => "the damage tested is one patch, which is no cluster.",
        { Randomizations: < SpotTest.LeastRandomizations } => "too few randomizations to say.",
        { SignificantHotspots: 0 } => "the test finds none more clustered than chance.",
        _ => $"{all.SignificantHotspots:N0} {(all.SignificantHotspots == 1 ? "is" : "are")} more clustered than chance "
            + $"(p <= 0.05 across the map), on {all.SignificantAreaHa:N0} ha"
            + (all.AssumesAllFlown ? ", if all the ground was flown." : "."),
    };

    private static string CellShares(HotSpotSummary all) =>
        all is { Patches: > 0, HotShare: { } share, ExpectedHotShare: { } expected }
            ? $" {share * 100:0.00}% of the cells pass the cell test; chance alone gives {expected * 100:0.00}%."
            : "";
}
