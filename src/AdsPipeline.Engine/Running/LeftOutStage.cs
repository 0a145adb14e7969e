using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using Microsoft.Extensions.Logging.Abstractions;

namespace AdsPipeline.Engine.Running;

/// <summary>
/// A stage that has published results, and that --stages leaves out. It is planned all the same. If its units are stored, or trivial,
/// its results belong with the run's and join the plan. Otherwise publishing withdraws them.
/// </summary>
internal sealed class LeftOutStage(Stage stage, RunRequest request, PlanContext plan, WorkQueue queue)
{
    public int UnitsRun { get; private set; }

    public int UnitsReused { get; private set; }

    public async Task<bool> TryKeepAsync(CancellationToken cancellation)
    {
        bool HasInputs(Stage other) => plan.Graph.MissingInput(other, request.Config) is null;
        if (!HasInputs(stage) || plan.Graph.Before(stage).Any(earlier => HasInputs(earlier) && !plan.Ran(earlier.Name)))
        {
            return false;
        }

        var choices = plan.Kept.ToDictionary();
        try
        {
            if (await TryAddUnitsAsync(cancellation))
            {
                return true;
            }
        }
        catch (InputException)
        {
            // The run that asks for this stage will report it.
        }

        plan.Remove(stage, choices);
        return false;
    }

    private async Task<bool> TryAddUnitsAsync(CancellationToken cancellation)
    {
        var store = new UnitStore(request.Output);
        plan.Add(stage, []);
        for (var phase = 0; phase < stage.Phases.Count; phase++)
        {
            var units = plan.Units(stage, phase);
            var found = units.ConvertAll(store.Find);
            var stale = units.Where((_, i) => found[i] is null).ToList();
            if (!stale.TrueForAll(unit => unit.Unit.IsTrivial))
            {
                return false;
            }

            var batch = new UnitBatch(request, plan, stage, phase, stale);
            var silent = new LoggedProgress(NullLogger.Instance);
            var computed = new Queue<UnitResult>(await new LocalExecutor(queue).RunAsync(batch, silent, cancellation));
            plan.Add(stage, [.. found.Select(result => result ?? computed.Dequeue())]);
            UnitsRun += stale.Count;
            UnitsReused += units.Count - stale.Count;
        }

        return true;
    }
}
