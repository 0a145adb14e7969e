using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Engine.Running;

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
        var state = PublishedState.Peek(request.Output, request.LockWait);
        var sources = fetcher.Known(request);
        var plan = request.Plan(graph, sources, state, isDryRun: true);
        var newYears = new SortedDictionary<string, string>(StringComparer.Ordinal);
        return [.. graph.Select(request.Config, request.Stages).SelectMany(stage => Describe(stage, plan, state, newYears))];
    }

    /// <param name="newYears">
    /// The years that files never yet read will bring, as far as their names tell, each with the unit that reads it.
    /// </param>
    private static List<UnitStatus> Describe(Stage stage, PlanContext plan, OutputState state, SortedDictionary<string, string> newYears)
    {
        var store = new UnitStore(plan.Output);
        var rows = new List<UnitStatus>();
        var years = new HashSet<string>();
        plan.Add(stage, []);
        for (var phase = 0; phase < stage.Phases.Count; phase++)
        {
            List<KeyedUnit> units;
            try
            {
                units = plan.Units(stage, phase);
            }
            catch (NotComputedException missing)
            {
                return [.. rows, new(stage.Name, Unknown, false, $"waits for {missing.What}")];
            }
            catch (DamagedWorkException damaged)
            {
                return [.. rows, new(stage.Name, Unknown, false, $"waits for {damaged.Result.Label}, whose work file is damaged")];
            }

            foreach (var unit in units)
            {
                var current = unit.Unit.WaitsFor is null ? store.Find(unit) : null;
                var earlier = current ?? store.FindEarlier(unit, state.Units.GetValueOrDefault(unit.Id));
                rows.Add(
                    new(stage.Name, unit.Unit.Name, current is not null, current is null ? Reason(unit, earlier, store) : "up to date"));
                plan.Add(stage, earlier is null ? [] : [earlier with { IsStale = current is null }]);
                years.UnionWith(unit.Unit.Year is { } year ? [$"{year}"] : []);
                if (earlier is null && unit.Unit.BringsYears)
                {
                    newYears.TryAdd($"{unit.Unit.Year}" is { Length: > 0 } known ? known : Unknown, $"{stage.Name} {unit.Unit.Name}");
                }
            }
        }

        // A stage that works by year will have units for the new years too.
        var unlisted = rows.Count == 0 ? newYears.Take(1).Select(year => (Unit: Unknown, year.Value))
            : newYears.Where(year => years.Count > 0 && !years.Contains(year.Key)).Select(year => (Unit: year.Key, year.Value));
        return [.. rows, .. unlisted.Select(year => new UnitStatus(stage.Name, year.Unit, false, $"waits for {year.Value}"))];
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
        if (before.GetValueOrDefault(KeyedUnit.CodePart) != unit.Parts[KeyedUnit.CodePart])
        {
            return $"{KeyedUnit.CodePart} changed";
        }

        var changes = unit.Parts.Where(part => before.GetValueOrDefault(part.Key) != part.Value)
            .Select(part => before.ContainsKey(part.Key) ? $"{part.Key} changed" : $"{part.Key} is new")
            .Concat(before.Keys.Except(unit.Parts.Keys).Select(label => $"{label} is gone"))
            .ToList();
        return changes.Count == 0
            ? $"waits for {unit.Unit.WaitsFor}"
            : string.Join("; ", changes.Take(3)) + (changes.Count > 3 ? $"; and {changes.Count - 3} more" : "");
    }
}
