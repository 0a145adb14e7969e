using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Report.Queries;

namespace AdsPipeline.Report.Answers;

/// <summary>What was damaged in the latest year. A change is stated only for ground that was flown both times.</summary>
/// <param name="ground">What a flown share is a share of, such as "the forest".</param>
/// <param name="firstZoneLayer">Null without zones.</param>
internal sealed class DamageAnswer(Wording words, Datasets data, string ground, string? firstZoneLayer)
{
    private const double NoChange = 0.005;

    private readonly List<DamageTrend> years = data.Rows<DamageTrend>("trend").FindAll(row => row.Agent == Agent.All.Name);

    private DamageTrend Now => years[^1];

    private DamageTrend? Before => years.Count > 1 ? years[^2] : null;

    /// <summary>A survey of points without areas has only its trees to show.</summary>
    private bool HasOnlyPoints => Now is { FootprintHa: 0, Features: > 0 };

    /// <param name="flownHa">In the latest year; null if it is not recorded.</param>
    public Answer Of(IEnumerable<SampleEstimate> estimates, double? flownHa)
    {
        var estimate = estimates.Where(row => row.Agent == Now.Agent && row.Year >= Now.Year).MaxBy(row => row.Year);
        string?[] sentences = HasOnlyPoints
            ? [Points(), Estimate(estimate)]
            : [Change(), LeadingCause(), LeadingPlaces(), Affected(), Estimate(estimate)];
        var (figure, unit) = (HasOnlyPoints, Now.Trees) switch
        {
            (true, { } trees) => ($"{trees:N0}", "trees"),
            (true, null) => ($"{Now.Features:N0}", Now.Features == 1 ? "point" : "points"),
            _ => (words.Number(Now.FootprintHa), words.AreaName),
        };
        return new(
            "damage",
            $"What was damaged in {Now.Year}?",
            figure,
            $"{unit} {(Now.Complete ? "mapped" : "seen where flown")}",
            [.. sentences.OfType<string>()],
            $"damage_trend, damage_by_cause, damage_by_host, damage_cumulative{(estimate is null ? "" : ", survey_estimate, survey_total")}")
        {
            Caution = Caution(),
            KeyFigures = [.. History(), Flown(flownHa)],
        };
    }

    /// <summary>Such as "up 12% from" or "about the same as".</summary>
    private static string Direction(double now, double before) => before == 0
        ? now == 0 ? "the same as" : "up from"
        : (now / before) switch
        {
            > 1 - NoChange and < 1 + NoChange => "about the same as",
            >= 2 and var times => $"{times:N1} times",
            > 1 and var ratio => $"up {Wording.Percent(ratio - 1)} from",
            var ratio => $"down {Wording.Percent(1 - ratio)} from",
        };

    private string? Caution() => Now switch
    {
        { Complete: true } => null,
        { Kind: SurveyKind.Sample } => $"Only a sample of lines was flown in {Now.Year}, so this is not the year's total.",
        _ => $"{Now.Year} was partly flown: {Wording.Percent(Now.FlownShare ?? 0)} of {ground}. Damage elsewhere is unknown.",
    };

    private string Points()
    {
        var points = $"The survey has {Wording.Count(Now.Features, "point")} with no area.";
        return (Now, Before) is ({ Comparable: true, Trees: { } now }, { Trees: { } before })
            ? $"{points} The count is {Direction(now, before)} the {before:N0} trees of {Now.PreviousYear}{Assumption()}."
            : points;
    }

    private string Assumption() =>
        Now.FlownShare is null || Before?.FlownShare is null ? ", if both surveys flew the same ground" : "";

    private string WholeFlightAssumption() => new[] { Before!, Now }.FirstOrDefault(year => year.FlownShare is null) is { } unrecorded
        ? $", if {unrecorded.Year} was flown whole"
        : "";

    private string Change() => Now switch
    {
        { PreviousHa: null } => "There is no earlier survey to compare with.",
        _ when Before is { FootprintHa: 0, Features: > 0 } =>
            $"The survey of {Now.PreviousYear} has only points with no area, so the areas cannot be compared.",
        { Comparable: true, PreviousHa: { } before } =>
            $"That is {Direction(Now.FootprintHa, before)} the {words.Area(before)} of {Now.PreviousYear}{Assumption()}.",
        { BothFlownHa: { } both, BothFlownFootprintHa: { } now, BothFlownPreviousHa: { } before } =>
            $"The ground flown differs from {Now.PreviousYear}, so the totals cannot be compared. "
            + $"On the {words.Area(both)} flown in both, damage is {words.Area(now)}, "
            + $"{Direction(now, before)} the {words.Area(before)} of {Now.PreviousYear}{WholeFlightAssumption()}.",
        _ => $"No ground is known to have been flown in both {Now.PreviousYear} and {Now.Year}, so no change is given.",
    };

    private List<Leader> Leaders(string breakdown) =>
        data.Rows<Leader>("leaders").FindAll(row => row.Year == Now.Year && row.Breakdown == breakdown);

    private string? LeadingCause()
    {
        var causes = Leaders("cause");
        if (causes is not [var first, ..])
        {
            return null;
        }

        var amount = $"{words.Area(first.FootprintHa)} ({Wording.Percent(Math.Min(1, (first.FootprintHa / Now.FootprintHa) + 1e-9))} of the total)";
        return causes is [_, var second] && words.Area(second.FootprintHa) == words.Area(first.FootprintHa)
            ? $"The largest causes are {first.Name} and {second.Name}, each with {amount}."
            : $"The largest cause is {first.Name}, with {amount}.";
    }

    /// <summary>The host, and the zone of the first layer, with the most. One that is not recorded, or is tied, is not named.</summary>
    private string? LeadingPlaces()
    {
        string? Phrase(string preposition, List<Leader> leaders) =>
            leaders is [{ Name: { } name } first, .. var rest] && rest.All(next => words.Area(next.FootprintHa) != words.Area(first.FootprintHa))
                ? $"{preposition} {name} ({words.Area(first.FootprintHa)})"
                : null;

        var zones = Leaders("zone").FindAll(zone => zone.ZoneLayer == firstZoneLayer);
        var host = Phrase("on", Leaders("host"));
        var zone = Phrase("in", zones);
        return (host, zone) switch
        {
            (null, null) => null,
            (_, null) => $"By host, the most was mapped {host}.",
            (null, _) => $"Among {firstZoneLayer}, the most was mapped {zone}.",
            _ => $"The most was mapped {host} and, among {firstZoneLayer}, {zone}.",
        };
    }

    private string? Affected()
    {
        if (Now.AffectedHa == 0)
        {
            return null;
        }

        var change = Now is { Comparable: true, PreviousAffectedHa: > 0 and var before }
            ? $", {Direction(Now.AffectedHa, before)} the {words.Area(before)} of {Now.PreviousYear}{Assumption()}"
            : "";
        var unrated = Now.UnratedHa / Now.FootprintHa;
        if (change == "" && unrated > 0.5)
        {
            return $"Only {Wording.Percent(1 - unrated)} of the area has a severity rating. "
                + $"Weighted by it, {words.Area(Now.AffectedHa)} are affected.";
        }

        var caveat = change != "" && Now.RatingNote is not null ? $" {Now.RatingNote}"
            : unrated >= NoChange ? $" That leaves out the {Wording.Percent(unrated)} of the area that has no rating."
            : "";
        return $"Weighted by severity, {words.Area(Now.AffectedHa)} are affected{change}.{caveat}";
    }

    private string? Estimate(SampleEstimate? row)
    {
        if (row is null)
        {
            return null;
        }

        string Number(double value) => row.Measure == DamageMeasure.Trees ? $"{value:N0}" : words.Number(value);
        var (subject, unit) = row.Measure switch
        {
            DamageMeasure.Trees => ("damage", "trees"),
            DamageMeasure.AffectedHa => ("the affected area", words.AreaName),
            _ => ("damage", words.AreaName),
        };
        var total = $"The {row.Year} sample of {Wording.Count(row.LinesFlown, "line")} "
            + $"puts {subject} on the whole frame at {Number(row.Total)} {unit}";
        var interval = row.Upper is { } upper
            ? $" (95% interval {Number(row.Lower)} to {Number(upper)}). "
                + "The interval covers sampling error alone, not differences between observers."
            : ".";
        var fewLines = row is { LinesFlown: < Cautions.FewestReliableLines, Upper: not null } && row.Upper > row.Lower
            ? " With fewer than ten lines, it cannot be relied on."
            : "";
        return total + interval + fewLines;
    }

    private KeyFigure[] History()
    {
        if (Before is null || Now is not { NewHa: { } fresh, CumulativeHa: > 0 and var cumulative })
        {
            return [];
        }

        var wasAllFlown = years.SkipLast(1).All(year => year.Complete);
        return
        [
            new("New", words.Area(fresh), wasAllFlown ? "not mapped in any earlier survey" : "not mapped before, or not flown before"),
            new("Cumulative", words.Area(cumulative), $"damaged in any survey since {years[0].Year}"),
        ];
    }

    private KeyFigure Flown(double? flownHa) => (flownHa, Now.FlownShare) switch
    {
        ({ } flown, { } share) => new("Flown", words.Area(flown), $"covering {Wording.Percent(share)} of {ground}"),
        _ => new("Flown", "Not recorded", Now.Kind == SurveyKind.Sample ? "but known to be a sample" : $"so all of {ground} is assumed"),
    };

    private sealed record Leader(int Year, string Breakdown, string? ZoneLayer, string? Name, double FootprintHa);
}
