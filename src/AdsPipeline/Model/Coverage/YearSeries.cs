using AdsPipeline.Model.Frame;

namespace AdsPipeline.Model.Coverage;

internal enum SurveyKind
{
    /// <summary>Every transect was flown, as far as is known.</summary>
    Census,

    /// <summary>Some transects were not flown at all.</summary>
    Partial,

    /// <summary>Only the lines of a plan were flown.</summary>
    Sample,
}

/// <summary>One year's damage on the frame.</summary>
/// <param name="Damage">Each agent's hectares by rank. NaN marks a transect that was not flown, the same ones for every agent.</param>
internal sealed record YearSeries(int Year, SurveyKind Kind, OrderedDictionary<string, double[]> Damage)
{
    private double[] First => Damage.GetAt(0).Value;

    /// <summary>A census, or a partial one if some transects were not flown.</summary>
    public static YearSeries Of(int year, OrderedDictionary<string, double[]> damage) =>
        new(year, damage.GetAt(0).Value.Any(double.IsNaN) ? SurveyKind.Partial : SurveyKind.Census, damage);

    /// <param name="rows">One year's, by agent and then transect.</param>
    public static YearSeries Of(IReadOnlyList<TransectDamage> rows) => Of(rows[0].Year, new(rows.GroupBy(row => row.Agent).Select(agent =>
        KeyValuePair.Create(agent.Key, agent.Select(row => row.SurveyedShare == 0 ? double.NaN : row.FootprintHa).ToArray()))));

    public int[] FlownRanks() => [.. Enumerable.Range(0, First.Length).Where(rank => !double.IsNaN(First[rank]))];

    /// <summary>Whether it shows enough of the frame for later years' designs to learn from.</summary>
    public bool IsHistory() => Kind != SurveyKind.Sample && 2 * FlownRanks().Length >= First.Length;

    /// <summary>An agent's values; all unknown for one that this year does not have.</summary>
    public double[] Of(string agent) => Damage.GetValueOrDefault(agent) ?? Array.ConvertAll(First, _ => double.NaN);
}
