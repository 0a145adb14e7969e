using AdsPipeline.Model.Plans;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>What was seen on a plan's lines. Lists follow the plan's order.</summary>
/// <param name="Damage">Each agent's hectares on each line.</param>
/// <param name="Shares">How much of each line was flown, from 0 to 1.</param>
/// <param name="Assumptions">Whole sentences for the user.</param>
internal sealed record FlownSurvey(OrderedDictionary<string, double[]> Damage, double[] Shares, IReadOnlyList<string> Assumptions)
{
    public static FlownSurvey FromTable(FlightPlan plan, string path, MissingRows missing)
    {
        var (table, ids) = (new TransectTable(path), plan.TransectIds());
        var year = table.Years is [TransectTable.NoYear] ? TransectTable.NoYear
            : table.Years.Contains(plan.Summary.Year) ? plan.Summary.Year
            : throw new InputException(
                $"{path}: has no rows for {plan.Summary.Year}, the plan's year, but only for {string.Join(", ", table.Years)}.");
        var series = table.Series(year, ids, missing);
        var flown = series.FlownRanks();
        List<string> assumptions = [.. table.Assumptions];
        if (table.Years.Count == 1 && table.Ids.Except(ids).Count() is > 0 and var others)
        {
            assumptions.Add($"{others} transects in {path} are not in the plan, and were left out.");
        }

        return new FlownSurvey(series.Damage, [.. ids.Select((_, line) => flown.Contains(line) ? 1.0 : 0)], assumptions);
    }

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

        bool HasDamage(int line) => Damage.Values.Any(agent => agent[line] > 0);
        IEnumerable<string> Note(Func<int, bool> applies, Func<string, string> sentence) =>
            ids.Where((_, line) => applies(line)).ToList() is [_, ..] some ? [sentence(List(some))] : [];
        return this with
        {
            Shares = shares,
            Assumptions =
            [
                .. Assumptions,
                .. Note(line => shares[line] == 0, lines =>
                    $"Not flown: {lines}. Each is assumed to be like its flown neighbours, and missed for a reason other than damage."),
                .. Note(line => shares[line] == 0 && HasDamage(line), lines => $"Damage mapped on unflown lines was left out: {lines}."),
                .. Note(line => shares[line] is > 0 and < 1, lines =>
                    $"Partly flown: {lines}. The rest of each is assumed to be like the flown part."),
                .. Note(line => shares[line] > 0 && !HasDamage(line), lines =>
                    $"Assumed flown and undamaged: {lines}. If any was not flown, name it with --not-flown."),
            ],
        };
    }

    public static string List(IEnumerable<int> ids) => string.Join(", ", ids);
}
