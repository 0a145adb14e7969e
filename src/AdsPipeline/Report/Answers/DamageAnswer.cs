using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Report.Answers;

/// <summary>A row of the view damage_trend.</summary>
internal sealed record DamageTrend(
    int Year, string Agent, double FootprintHa, int Features, double? Trees, double? ShareOfAll, SurveyKind Kind, double? SurveyedShare,
    bool Complete, int? PreviousYear, double? PreviousHa, bool Comparable, int? CommonTransects,
    double? CommonHa, double? CommonPreviousHa);

/// <summary>What was damaged in the latest year. A change is stated only for ground that was flown both times.</summary>
internal sealed class DamageAnswer(Wording words)
{
    private const double NoChange = 0.005;

    public Answer Of(List<DamageTrend> trend, IEnumerable<SurveyEstimate> estimates)
    {
        var latest = trend.FindAll(row => row.Year == trend[^1].Year);
        var all = latest.Single(row => row.Agent == Agent.All.Name);
        var estimate = estimates.Where(row => row.Agent == all.Agent && row.Year >= all.Year).MaxBy(row => row.Year);
        string?[] sentences = [Change(all), Leader(latest), Trees(all), Estimate(estimate)];
        var unit = $"{words.AreaName} {(all.Complete ? "mapped" : "seen where flown")}";
        var source = estimate is null ? "damage_trend" : "damage_trend, survey_estimate";
        return new(
            "damage", $"What was damaged in {all.Year}?", words.Number(all.FootprintHa), unit, [.. sentences.OfType<string>()], source)
        {
            Caution = all switch
            {
                { Complete: true } => null,
                { Kind: SurveyKind.Sample } => $"Only a sample of lines was flown in {all.Year}, so this is not the year's total.",
                _ => $"{all.Year} was partly flown: {Wording.Percent(all.SurveyedShare ?? 0)} of the frame. Damage elsewhere is unknown.",
            },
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

    private static string? Trees(DamageTrend all) =>
        all is { FootprintHa: 0, Features: > 0 }
            ? $"The survey has {Wording.Count(all.Features, "point")} with no area"
                + $"{(all.Trees is { } trees ? $", and {trees:N0} trees" : "")}."
            : null;

    private string Change(DamageTrend row) => row switch
    {
        { PreviousHa: null } => "There is no earlier survey to compare with.",
        { Comparable: true, PreviousHa: { } before } =>
            $"That is {Direction(row.FootprintHa, before)} the {words.Area(before)} of {row.PreviousYear}.",
        { CommonTransects: { } transects, CommonHa: { } now, CommonPreviousHa: { } before } =>
            $"The area flown differs from {row.PreviousYear}, so the totals cannot be compared. "
            + $"On the {Wording.Count(transects, "transect")} flown alike in both, damage is {words.Area(now)}, "
            + $"{Direction(now, before)} the {words.Area(before)} of {row.PreviousYear}.",
        _ => $"The area flown differs from {row.PreviousYear}, so the totals cannot be compared.",
    };

    private string? Estimate(SurveyEstimate? row) => row is null
        ? null
        : $"The {row.Year} sample of {Wording.Count(row.LinesFlown, "line")} puts damage on the whole frame at {words.Area(row.TotalHa)}"
            + (row.UpperHa is { } upper ? $" (95% interval {words.Number(row.LowerHa)} to {words.Number(upper)})." : ".");

    private string? Leader(List<DamageTrend> latest) =>
        latest.Where(row => row.Agent != Agent.All.Name).MaxBy(row => row.FootprintHa) is { FootprintHa: > 0, ShareOfAll: { } share } most
            ? $"{Wording.Label(most.Agent)} {(share > 0.5 ? "leads" : "leads the named agents")}, with {words.Area(most.FootprintHa)} "
                + $"({Wording.Percent(share)} of the total)"
                + (most is { Comparable: true, PreviousHa: { } before }
                    ? $", {Direction(most.FootprintHa, before)} its {words.Area(before)} in {most.PreviousYear}."
                    : ".")
            : null;
}
