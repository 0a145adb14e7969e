using System.Collections.Concurrent;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// Turns the fields of one slot of a feature into observations: codes, trees and severity. Thread-safe.
/// </summary>
internal sealed class ObservationReader(SurveyLayer layer, SurveyCells cells, SurveySource settings, CodeBook codes)
{
    private const int NoDamageType = 9;

    // The last class, over 30 trees, is open, so it counts as the least that it can be.
    private static readonly double[] TreeClassMidpoints = [1, 3.5, 10.5, 23, 31];

    private readonly FieldMap fields = layer.Fields;
    private readonly IReadOnlyList<string> givenAgent = CodeText.Read(settings.Dca, codes.Agents).Codes;
    private readonly string[] ratedMeanings = [.. codes.Severity.Select(rule => rule.Meaning)
        .Distinct()
        .Where(layer.Fields.Has)];
    private readonly ConcurrentDictionary<(string Meaning, object Value, int Year), Rating?> ratings = new();

    private readonly string[] noDamageMarks =
    [
        .. SurveyFields.All
            .Where(known => known.Names.Intersect(layer.Fields.FieldsOf("severity"), StringComparer.OrdinalIgnoreCase).Any())
            .SelectMany(known => known.NoDamage ?? []),
    ];

    /// <summary>Adds the slot's observations. Several agents or hosts in one cell share its trees equally.</summary>
    /// <param name="blank">The feature's part of every observation.</param>
    /// <param name="share">The share of the feature's trees that falls to this point of a multipoint.</param>
    /// <returns>Why nothing was added, if the slot says that there was no damage.</returns>
    public string? Read(
        FeatureValues values, int slot, DamageObservation blank, double share, List<DamageObservation> into)
    {
        var agents = cells.Codes(values, "dca", slot);
        var hosts = cells.Codes(values, "host", slot);
        var damageType = cells.NumberedCode(values, "damage_type", slot);
        if (fields.Slots > 1 && agents.Count == 0 && (slot > 0 || (hosts.Count == 0 && damageType is null)))
        {
            return null;
        }

        if (damageType == NoDamageType)
        {
            return FeatureConverter.NoDamage;
        }

        if (noDamageMarks.Length > 0 && cells.Text(values, "severity", slot) is { } level
            && noDamageMarks.Contains(AgentRule.Normalise(level)))
        {
            return $"severity {level}, no damage";
        }

        agents = agents.Count > 0 ? agents : givenAgent;
        var group = cells.Code(values, "host_group", slot);
        var trees = Trees(
            values, slot, blank.AreaHa / share, blank.Kind) * share / Math.Max(1, agents.Count) / Math.Max(1,
            hosts.Count);
        var rating = Rate(values, slot, blank);
        var forestType = cells.NumberedCode(values, "forest_type", slot);
        var severity = cells.Code(values, "severity", slot);
        for (var agent = 0; agent < Math.Max(1, agents.Count); agent++)
        {
            for (var host = 0; host < Math.Max(1, hosts.Count); host++)
            {
                into.Add(blank with
                {
                    DcaCode = agents.Count > 0 ? agents[agent] : null,
                    HostCode = hosts.Count > 0 ? hosts[host] : group,
                    HostGroupCode = group,
                    DamageTypeCode = damageType,
                    ForestTypeCode = forestType,
                    Trees = trees,
                    Severity = severity,
                    PercentAffected = rating?.Percent,
                    RatingMethod = rating?.Method,
                });
            }
        }

        return null;
    }

    /// <summary>On an area a count of 0 is the surveys' way to give none.</summary>
    private double? Trees(FeatureValues values, int slot, double? hectares, FeatureKind kind) =>
        cells.Amount(values, "trees", slot)
        ?? cells.Amount(values, "trees_midpoint", slot)
        ?? TreesOfClass(values, slot)
        ?? cells.Amount(values, "trees_per_acre", slot) * hectares / Units.HectaresPerAcre
        ?? (kind == FeatureKind.Point ? cells.Amount(values, "trees", slot, allowsZero: true) : null);

    private double? TreesOfClass(FeatureValues values, int slot) =>
        cells.NumberedCode(values, "trees_class", slot, TreeClassMidpoints.Length) is { } size
            ? TreeClassMidpoints[size - 1]
            : null;

    /// <summary>By the first rule that applies to any of the observation's values.</summary>
    private Rating? Rate(FeatureValues values, int slot, DamageObservation blank)
    {
        Rating? best = null;
        (string Meaning, object Value)? unrated = null;
        foreach (var meaning in ratedMeanings)
        {
            if (RatedValue(values, meaning, slot) is not { } value)
            {
                continue;
            }

            var rating = ratings.GetOrAdd(
                (meaning, value, blank.Year), static (key, rules) => FirstRule(rules, key), codes.Severity);
            best = rating is not null && !(best?.Rank < rating.Rank) ? rating : best;
            unrated ??= rating is null && meaning != "damage_type" ? (meaning, value) : null;
        }

        if (best is null && unrated is { } left && blank.AreaHa is not null)
        {
            layer.Log.List(
                $"{layer.Place}: no rule gives a percent affected for these values of "
                + $"{string.Join(", ", fields.FieldsOf(left.Meaning))}:",
                $"'{UserTable.Shorten(ValueText.Exact(left.Value))}'",
                "Their ground counts as unrated. Add rules under `codes.severity`.");
        }

        return best;
    }

    /// <summary>A number or a code.</summary>
    private object? RatedValue(FeatureValues values, string meaning, int slot) =>
        meaning is "trees_per_acre" or "percent_affected"
        ? cells.Amount(values, meaning, slot)
        : cells.Code(values, meaning, slot);

    private static Rating? FirstRule(
        IReadOnlyList<SeverityRule> rules, (string Meaning, object Value, int Year) seen) => rules.Index()
        .Where(rule => rule.Item.Meaning == seen.Meaning && rule.Item.HoldsIn(seen.Year))
        .Select(rule => rule.Item.PercentOf(ValueText.Exact(seen.Value)) is { } percent
            ? new Rating(rule.Index, rule.Item.Method, percent)
            : null)
        .FirstOrDefault(rating => rating is not null);

    private sealed record Rating(int Rank, string Method, double Percent);
}
