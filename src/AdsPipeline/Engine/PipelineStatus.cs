using AdsPipeline.Stages.Fetch;

namespace AdsPipeline.Engine;

internal sealed record UnitStatus(string Stage, string Unit, bool IsCurrent, string Reason);

/// <summary>
/// Says what a run would do, and changes nothing. Past a stale unit it plans from that unit's last result, so it is cautious:
/// a unit that waits for stale work may turn out current, if that work ends as it did before.
/// </summary>
internal sealed class PipelineStatus(StageGraph graph, SourceFetcher fetcher)
{
    /// <summary>The name of units that cannot be listed until earlier work is done.</summary>
    public const string Unknown = "*";

    public List<UnitStatus> Describe(RunRequest request)
    {
        var stages = graph.Select(request.Config, request.Stages);
        var (store, state) = (new UnitStore(request.Output), OutputState.Load(request.Output));
        var plan = new PlanContext(request.Config, fetcher.Known(request), request.KeptFrom(state)) { IsDryRun = true };
        var rows = new List<UnitStatus>();
        // Work that has never been done brings units that no plan can list yet: by stage, their years and what they wait for.
        var unseen = new Dictionary<Stage, Dictionary<string, string>>();
        foreach (var stage in stages)
        {
            var awaited = unseen[stage] = graph.Before(stage).Where(unseen.ContainsKey).SelectMany(before => unseen[before]).DistinctBy(year => year.Key).ToDictionary();
            plan.Add(stage, []);
            foreach (var phase in stage.Phases)
            {
                var results = new List<UnitResult>();
                foreach (var unit in TryPlan(phase, plan, awaited).Select(unit => new KeyedUnit(stage, unit)))
                {
                    var year = unit.Unit.Year is { } known ? $"{known}" : Unknown;
                    var current = unit.Unit.WaitsFor is null ? store.Find(unit) : null;
                    var earlier = current ?? store.FindEarlier(unit, state.Units.GetValueOrDefault(unit.Id));
                    rows.Add(new(stage.Name, unit.Unit.Name, current is not null, current is null ? Reason(unit, earlier, store) : "up to date"));
                    results.AddRange(earlier is null ? [] : [earlier with { IsStale = current is null }]);
                    if (earlier is null && stage is not FetchStage)
                    {
                        awaited.TryAdd(year, $"{stage.Name} {unit.Unit.Name}");
                    }
                }

                plan.Add(stage, results);
            }

            rows.AddRange(Unlisted(stage, awaited, plan, rows));
        }

        return rows;
    }

    private static List<WorkUnit> TryPlan(Func<PlanContext, IEnumerable<WorkUnit>> phase, PlanContext plan, Dictionary<string, string> awaited)
    {
        try
        {
            return [.. phase(plan)];
        }
        catch (NotComputedException missing)
        {
            awaited.TryAdd(Unknown, missing.What);
            return [];
        }
    }

    /// <summary>A row for each awaited year in a stage that works by year, and one for a stage that could list nothing.</summary>
    private static List<UnitStatus> Unlisted(Stage stage, Dictionary<string, string> awaited, PlanContext plan, List<UnitStatus> rows)
    {
        var listed = rows.Where(row => row.Stage == stage.Name).Select(row => row.Unit).ToList();
        var results = plan.Results(stage.Name);
        var years = listed.Count == 0 ? awaited.OrderBy(year => year.Key, StringComparer.Ordinal).Take(1)
            : results.Any(result => result.Year is not null) ? awaited.Where(year => !listed.Contains(year.Key) && results.All(result => $"{result.Year}" != year.Key))
            : [];
        return [.. years.Select(year => new UnitStatus(stage.Name, listed.Count == 0 ? Unknown : year.Key, false, $"waits for {year.Value}"))];
    }

    private static string Reason(KeyedUnit unit, UnitResult? earlier, UnitStore store)
    {
        if (store.IsDamaged(unit))
        {
            return "a work file is damaged";
        }

        if (earlier is null)
        {
            return "never computed";
        }

        var before = earlier.Manifest.Parts;
        var changes = unit.Parts.Where(part => before.GetValueOrDefault(part.Key) != part.Value)
            .Select(part => before.ContainsKey(part.Key) ? $"{part.Key} changed" : $"{part.Key} is new")
            .Concat(before.Keys.Except(unit.Parts.Keys).Select(label => $"{label} is gone"))
            .ToList();
        return changes.Count == 0 ? $"waits for {unit.Unit.WaitsFor}" : string.Join("; ", changes.Take(3)) + (changes.Count > 3 ? $"; and {changes.Count - 3} more" : "");
    }
}
