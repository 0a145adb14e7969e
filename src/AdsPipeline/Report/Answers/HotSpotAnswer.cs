using System.Text.Json.Serialization;
using AdsPipeline.Model.Agents;
using AdsPipeline.Report.Maps;
using AdsPipeline.Report.Queries;
using AdsPipeline.Statistics.HotSpots.MapWide;

namespace AdsPipeline.Report.Answers;

/// <summary>The page's three answers on place, for all damage together: the core, clustering and trends.</summary>
internal sealed class HotSpotAnswer(Wording words)
{
    public Answer Core(Datasets data)
    {
        var weights = data.Rows<Weights>("density").Last(row => row.Agent == Agent.All.Name);
        var cores = data.Rows<Cores>("cores").Find(row => row.Year == weights.Year && row.Agent == weights.Agent);
        var isByTheSameWeight = (cores?.Basis == "trees") == (weights.Weight == "trees");
        return Core(cores) with { Caution = cores is not null && isByTheSameWeight ? LeftOut(weights) : null };
    }

    /// <param name="cores">Null if the year has none.</param>
    public Answer Core(Cores? cores)
    {
        const string Question = "Where is most of the damage?";
        if (cores is null)
        {
            return new("maps", Question, "–", "no core", ["No damage with an area or a tree count was mapped here."], "damage_core");
        }

        var damage = cores.Basis == "trees" ? "counted trees" : "mapped footprint";
        var place = $"{Math.Abs(cores.Latitude):0.000}°{(cores.Latitude < 0 ? 'S' : 'N')}, "
            + $"{Math.Abs(cores.Longitude):0.000}°{(cores.Longitude < 0 ? 'W' : 'E')}";
        string[] sentences =
        [
            $"This ground holds {Wording.Percent(Math.Min(1, Math.Round(cores.Share, 9)))} of the {damage}.",
            cores.Pieces == 1
                ? $"It lies around {place}."
                : $"The first core holds {Wording.Percent(cores.FirstShare)}, on {words.Area(cores.FirstAreaHa)} around {place}.",
            "A core shows where damage is, not that it is more clustered than chance.",
        ];
        var unit = $"{words.AreaName} in {Wording.Count(cores.Pieces, "core")}";
        return new("maps", Question, words.Number(cores.AreaHa), unit, sentences, "damage_core");
    }

    public Answer Clustering(Datasets data, IEnumerable<NamedSpot> spots) => Clustering(
        data.Rows<Test>("hot").Last(row => row.Agent == Agent.All.Name),
        data.Rows<Weights>("density").Last(row => row.Agent == Agent.All.Name),
        spots);

    public Answer Clustering(Test test, Weights weights, IEnumerable<NamedSpot> spots)
    {
        var canTell = test is { HotShare: not null, Randomizations: >= SpotTest.LeastRandomizations };
        var significant = test.SignificantHotspots;
        var unit = !canTell ? "not tested"
            : significant == 0 ? "significant hot spots"
            : $"significant hot spot{(significant == 1 ? "" : "s")} on {words.Area(test.SignificantAreaHa)}";
        var largest = spots.FirstOrDefault(spot => spot.Year == test.Year && spot.Agent == test.Agent);
        string?[] sentences =
        [
            Finding(test),
            significant > 0 && largest is not null ? $"The largest covers {words.Area(largest.AreaHa)} around {largest.Place}." : null,
            test is { Patches: > 0, HotShare: { } share, ExpectedHotShare: { } expected }
                ? $"Cell by cell, {Wording.Percent(share)} of the ground is hot; chance alone gives {Wording.Percent(expected)}."
                : null,
        ];
        return new(
            "hotspots", "Is any place more clustered than chance?", canTell ? $"{significant:N0}" : "–", unit,
            [.. sentences.OfType<string>()], "hotspot_summary, hotspot")
        {
            Caution = Joined(Cautions(test, weights)),
        };
    }

    /// <summary>Null if the stage did not run.</summary>
    public Answer? Trend(Datasets data) =>
        data.Rows<Trends>("trend_summary").Find(row => row.Agent == Agent.All.Name) is { } all ? Trend(all) : null;

    public Answer Trend(Trends all)
    {
        const string Question = "Where is it emerging, persisting or fading?";
        if (all.Reason is { } reason)
        {
            return new("hotspots", Question, "–", "no trend classes", [reason], "cell_trend_summary");
        }

        string Area(double? hectares) => words.Area(hectares ?? 0);
        string?[] sentences =
        [
            all.EmergingHa > 0 ? $"That ground is hot in {all.LastYear}, and newly so or more and more." : null,
            $"{Area(all.PersistentHa)} are persistent, {Area(all.RecurringHa)} hot on and off, and {Area(all.FadingHa)} fading "
                + "after being nearly always hot.",
            all.FormerlyHotHa > 0 ? $"Another {Area(all.FormerlyHotHa)} were hot in some earlier survey." : null,
            $"The classes describe {all.Surveys} surveys from {all.FirstYear}. They are no test: scattered damage gets them too.",
        ];
        string?[] cautions =
        [
            all.AssumesAllFlown ? "This assumes that all the ground was flown." : null,
            all.UnclassedHa > 0 ? $"{Area(all.UnclassedHa)} are left out: not flown in {all.LastYear}, or too seldom." : null,
        ];
        return new(
            "hotspots", Question, words.Number(all.EmergingHa ?? 0), $"{words.AreaName} emerging",
            [.. sentences.OfType<string>()], "cell_trend, cell_trend_summary")
        {
            Caution = Joined(cautions),
        };
    }

    private static string? Joined(IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? text : null;

    private static string Finding(Test test) => test switch
    {
        { HotShare: null } => "No ground could be tested.",
        { Patches: 0 } => "There is no damage to test on the ground at risk.",
        { Patches: 1 } => "The damage tested is one patch, which is no cluster.",
        { Randomizations: < SpotTest.LeastRandomizations } => $"{test.Randomizations} randomizations are too few to say.",
        { SignificantHotspots: 0 } => "The test finds no place more clustered than chance.",
        _ => "Scattered at random, the same patches gather this strongly on at most 1 map in 20.",
    };

    private static IEnumerable<string> Cautions(Test test, Weights weights)
    {
        if (test is { ConditionedOn: "data_extent", Patches: > 1 })
        {
            yield return "With no forest, study area or flown area given, chance is an even scatter over the box around the data. "
                + "That means little: any patch of host forest looks clustered.";
        }
        else if (test is { AssumesAllFlown: true, SignificantHotspots: > 0 })
        {
            yield return "This assumes that all the ground was flown.";
        }

        if (test.RandomizationsNeeded is { } needed)
        {
            yield return $"More randomizations, about {needed:N0}, are needed to settle the significant spots.";
        }

        if (LeftOut(weights) is { } leftOut)
        {
            yield return leftOut;
        }
    }

    private static string? LeftOut(Weights weights) => weights.FeaturesWithoutWeight * 10 > weights.Features
        ? $"{weights.FeaturesWithoutWeight:N0} of {weights.Features:N0} features have no "
            + $"{(weights.Weight == "trees" ? "tree count" : "area")}, and take no part."
        : null;

    public sealed record Weights(int Year, string Agent, string Weight, int Features, int FeaturesWithoutWeight);

    public sealed record Cores(
        int Year, string Agent, string Basis, [property: JsonPropertyName("cores")] int Pieces, double AreaHa, double Share,
        double FirstShare, double FirstAreaHa, double Longitude, double Latitude);

    public sealed record Test(
        int Year, string Agent, string ConditionedOn, int Randomizations, int Patches, double? HotShare, double? ExpectedHotShare,
        int SignificantHotspots, double SignificantAreaHa, int? RandomizationsNeeded, bool AssumesAllFlown);

    public sealed record Trends(
        string Agent, int Surveys, int FirstYear, int LastYear, bool AssumesAllFlown, string? Reason,
        double? EmergingHa, double? PersistentHa, double? RecurringHa, double? FadingHa, double? FormerlyHotHa, double? UnclassedHa);
}
