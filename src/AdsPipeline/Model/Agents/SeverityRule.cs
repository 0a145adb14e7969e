using System.Globalization;
using System.Text.RegularExpressions;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Model.Agents;

/// <summary>
/// One row of data/severity_rules.csv: the percent affected of an observation with some value in some
/// field.
/// </summary>
/// <param name="Meaning">The field that it looks at, by its meaning.</param>
/// <param name="Value">A code, or limits such as "&gt;=10 &lt;=30".</param>
/// <param name="Percent">Null where the value is itself the percent.</param>
internal sealed partial record SeverityRule(
    string Method, string Meaning, string Value, int? FirstYear, int? LastYear, double? Percent)
{
    public static readonly string[] Meanings =
        ["percent_affected_class", "severity", "trees_per_acre", "percent_affected", "damage_type"];

    private readonly string key = Header.Key(AgentRule.Normalise(Value));
    private readonly (string Sign, double Limit)[] limits =
    [
        .. Limit().Matches(Value)
            .Select(match => (match.Groups[1].Value, double.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture))),
    ];

    /// <summary>Whether the value is a code, or else limits that can all be read.</summary>
    public bool IsWellFormed() => Value[0] is not ('<' or '>') || Limit().Replace(Value, "").Trim() is "" or "and";

    public bool HoldsIn(int year) => !(year < FirstYear) && !(year > LastYear);

    /// <summary>Null if the rule is not about this value.</summary>
    public double? PercentOf(string value)
    {
        double? number = double.TryParse(value, CultureInfo.InvariantCulture, out var parsed) ? parsed : null;
        var applies = limits.Length > 0 && Value[0] is '<' or '>' ? number is not null && IsWithinLimits(parsed)
            : number is not null ? value == AgentRule.Normalise(Value)
            : Header.Key(value) == key;
        return applies ? Percent ?? (number is >= 0 and <= 100 ? number : null) : null;
    }

    private bool IsWithinLimits(double number) => limits.All(limit => limit.Sign switch
    {
        "<" => number < limit.Limit,
        "<=" => number <= limit.Limit,
        ">" => number > limit.Limit,
        _ => number >= limit.Limit,
    });

    [GeneratedRegex(@"([<>]=?) *([0-9]+(?:\.[0-9]+)?)")]
    private static partial Regex Limit();
}
