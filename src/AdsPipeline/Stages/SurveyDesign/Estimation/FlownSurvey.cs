using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>What was seen on a plan's lines. Lists follow the plan's order.</summary>
/// <param name="Damage">Each agent's damage on each line.</param>
/// <param name="Shares">How much of each line was flown, from 0 to 1.</param>
/// <param name="Assumptions">Whole sentences for the user.</param>
internal sealed record FlownSurvey(
    DamageMeasure Measure, OrderedDictionary<string, double[]> Damage, double[] Shares, IReadOnlyList<string> Assumptions)
{
    /// <summary>The transects on which the surveyed areas leave out some of the ground to map.</summary>
    public IReadOnlySet<int> ShortIds { get; init; } = new HashSet<int>();

    /// <summary>The transects on which anything was mapped, though it may have no area, count or rating.</summary>
    public IReadOnlySet<int> MappedIds { get; init; } = new HashSet<int>();

    /// <summary>For each agent, the share of its damage that the measure leaves out.</summary>
    public IReadOnlyDictionary<string, double> Unmeasured { get; init; } = new Dictionary<string, double>();

    /// <param name="measure">By default the plan's.</param>
    public static FlownSurvey FromTable(FlightPlan plan, string path, MissingRows missing, DamageMeasure? measure = null)
    {
        var table = new TransectTable(path, measure ?? plan.Data.Measure);
        var ids = plan.TransectIds();
        var year = table.Years is [TransectTable.NoYear] ? TransectTable.NoYear : plan.Summary.Year;
        if (!table.Years.Contains(year))
        {
            throw new InputException($"{path}: has no rows for {year}, the plan's year, but only for {List(table.Years)}.");
        }

        var series = table.Series(year, ids, missing);
        var flown = series.FlownRanks();
        List<string> assumptions = [.. table.Assumptions];
        if (table.Years.Count == 1 && table.Ids.Except(ids).Count() is > 0 and var others)
        {
            assumptions.Add(others == 1
                ? $"1 transect in {path} is not in the plan, and was left out."
                : $"{others} transects in {path} are not in the plan, and were left out.");
        }

        return new FlownSurvey(table.Measure, series.Damage, [.. ids.Select((_, line) => flown.Contains(line) ? 1.0 : 0)], assumptions)
        {
            ShortIds = flown.Where(line => !series.IsFlownWhole(line)).Select(line => ids[line]).ToHashSet(),
        };
    }

    public static string List(IEnumerable<int> ids) => string.Join(", ", ids);

    /// <summary>Applies the user's word on lines that were missed or cut short, and says what follows from it.</summary>
    /// <param name="stated">The share flown, by transect.</param>
    public FlownSurvey WithShares(FlightPlan plan, IReadOnlyDictionary<int, double> stated)
    {
        var ids = plan.TransectIds();
        if (stated.Keys.Except(ids).ToList() is [_, ..] strangers)
        {
            throw new InputException(
                $"The plan has no transect {List(strangers)}. Use transect_id, not flight_order; its lines are {List(ids)}.");
        }

        double[] shares = [.. ids.Select((id, line) => Shares[line] > 0 ? stated.GetValueOrDefault(id, Shares[line]) : 0)];
        if (shares.Count(share => share > 0) is < 2 and var flown)
        {
            throw new InputException(string.Join(
                ' ', [$"Only {flown} of the plan's {ids.Length} lines count as flown, and an estimate needs two.", .. Assumptions]));
        }

        var settled = this with { Shares = shares, ShortIds = ShortIds.Except(stated.Keys).ToHashSet() };
        return settled with { Assumptions = [.. Assumptions, .. settled.LineAssumptions(ids)] };
    }

    private List<string> LineAssumptions(int[] ids)
    {
        List<string> sentences = [];
        void Note(Func<int, bool> applies, Func<string, string> sentence)
        {
            if (ids.Where((_, line) => applies(line)).ToList() is [_, ..] some)
            {
                sentences.Add(sentence(List(some)));
            }
        }

        bool HasDamage(int line) => MappedIds.Contains(ids[line]) || Damage.Values.Any(agent => agent[line] > 0);
        Note(
            line => Shares[line] == 0,
            lines => $"Not flown: {lines}. Each is assumed to be like its flown neighbours, and missed for a reason other than damage.");
        if (Shares.Zip(Shares.Skip(1)).Any(neighbours => neighbours is (0, 0)))
        {
            sentences.Add(
                "Neighbouring lines were missed, so the total for their part of the frame is a guess that the interval may not cover.");
        }

        Note(line => Shares[line] == 0 && HasDamage(line), lines => $"Damage mapped on unflown lines was left out: {lines}.");
        Note(
            line => Shares[line] is > 0 and < 1,
            lines => $"Partly flown: {lines}. The rest of each is assumed to be like the flown part.");
        Note(
            line => Shares[line] > 0 && ShortIds.Contains(ids[line]),
            lines => $"The surveyed areas cover only part of {lines}. "
                + "The rest is assumed to have no damage unless --partly-flown names the line.");
        Note(
            line => Shares[line] > 0 && !HasDamage(line),
            lines => $"Assumed flown and undamaged: {lines}. If any was not flown, name it with --not-flown.");
        return sentences;
    }
}
