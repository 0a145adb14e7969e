using AdsPipeline.Model.Agents;
using AdsPipeline.Report.Maps;
using AdsPipeline.Report.Queries;

namespace AdsPipeline.Report.Answers;

/// <summary>Where the latest year's hot spots are, for all damage together.</summary>
internal sealed class HotSpotAnswer(Wording words, bool hasOwnRegions)
{
    public Answer Of(Datasets data, IEnumerable<NamedSpot> spots)
    {
        var hot = data.Rows<HotYear>("hot").Last(row => row.Agent == Agent.All.Name);
        var regions = data.Rows<HotRegion>("hot_regions").FindAll(row => (row.Year, row.Agent) == (hot.Year, hot.Agent));
        var largest = spots.FirstOrDefault(spot => (spot.Year, spot.Agent) == (hot.Year, hot.Agent));
        var weights = data.Rows<Weights>("density").Last(row => row.Agent == hot.Agent);
        string?[] sentences = largest is null
            ? [hot.HotShare is null ? "No ground could be tested." : "Nowhere is damage denser than chance would explain."]
            :
            [
                $"Damage is denser than chance would explain on {Wording.Percent(hot.HotShare ?? 0)} of the ground tested.{Where(regions)}",
                $"The largest covers {words.Area(largest.AreaHa)} around {largest.Place}.",
                hot.PersistentHa is { } again
                    ? $"Of the hot area, {Wording.Percent(again / hot.HotAreaHa)} was hot in {hot.PreviousYear} too."
                    : null,
            ];
        var unit = largest is null ? "hot spots" : $"hot spot{(hot.Hotspots == 1 ? "" : "s")} on {words.Area(hot.HotAreaHa)}";
        return new(
            "maps", "Where are the hot spots?", $"{hot.Hotspots:N0}", unit, [.. sentences.OfType<string>()], "hotspot_summary, hotspot")
        {
            Caution = weights.FeaturesWithoutWeight * 10 > weights.Features
                ? $"{weights.FeaturesWithoutWeight:N0} of {weights.Features:N0} features have no "
                    + $"{(weights.Weight == "trees" ? "tree count" : "area")}, and take no part."
                : null,
        };
    }

    private string Where(List<HotRegion> regions) => regions is [var most, ..]
        ? $" The {most.Region} {(hasOwnRegions ? "region" : "third of the frame")} has {(regions.Count == 1 ? "them all" : "the most")}."
        : "";

    private sealed record HotYear(
        int Year, string Agent, int Hotspots, double HotAreaHa, double? HotShare, int? PreviousYear, double? PersistentHa);

    private sealed record HotRegion(int Year, string Agent, string Region);

    private sealed record Weights(string Agent, string Weight, int Features, int FeaturesWithoutWeight);
}
