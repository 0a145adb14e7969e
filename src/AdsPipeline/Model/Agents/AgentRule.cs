using System.Globalization;
using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Model.Agents;

/// <summary>A named series of observations.</summary>
internal sealed record Agent(string Name, AgentRule Rule)
{
    public static Agent All { get; } = new("all", new AgentRule());
}

/// <summary>
/// Picks observations. Every list that is given must hold the observation's code, and one of the alternatives must match.
/// </summary>
internal sealed record AgentRule : ICheckedSettings
{
    private readonly string[] dcaCodes = [], hostCodes = [];

    [Setting("Damage-causing agent codes, such as 11006, or British Columbia's, such as IBM.")]
    public IReadOnlyList<string> Dca { get => dcaCodes; init => dcaCodes = [.. value.Select(Normalise)]; }

    [Setting("Host codes.")]
    public IReadOnlyList<string> Host { get => hostCodes; init => hostCodes = [.. value.Select(Normalise)]; }

    [Setting("Damage type codes.")]
    public IReadOnlyList<int> DamageType { get; init; } = [];

    [Setting("Alternative rules, of which one must match. A list in place of a rule means the same.", Shorthand = true)]
    public IReadOnlyList<AgentRule> AnyOf { get; init; } = [];

    /// <summary>One spelling for a code that files store as 11006, "11006.0" or " ibm".</summary>
    public static string Normalise(string code) =>
        code is [>= '1' and <= '9', ..] && !code.AsSpan().ContainsAnyExceptInRange('0', '9') ? code
        : decimal.TryParse(code, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number.ToString("0.########", CultureInfo.InvariantCulture)
            : code.Trim().TrimEnd('.').ToUpperInvariant();

    public bool Matches(string? dca, string? host, int? damageType) =>
        (dcaCodes.Length == 0 || dcaCodes.AsSpan().Contains(dca!))
        && (hostCodes.Length == 0 || hostCodes.AsSpan().Contains(host!))
        && (DamageType.Count == 0 || (damageType is { } type && DamageType.Contains(type)))
        && (AnyOf.Count == 0 || AnyAlternativeMatches(dca, host, damageType));

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Dca.Count + Host.Count + DamageType.Count + AnyOf.Count == 0)
        {
            yield return ("", "is an empty rule. Give `dca`, `host`, `damage_type` or `any_of`, as in { dca: [11006] }.");
        }

        foreach (var code in Dca.Concat(Host).Where(code => code.AsSpan().ContainsAny(',', ';')))
        {
            yield return ("", $"'{code}' is not one code. Write several as a list: [11029, 11030].");
        }
    }

    private bool AnyAlternativeMatches(string? dca, string? host, int? damageType) =>
        AnyOf.Any(rule => rule.Matches(dca, host, damageType));
}
