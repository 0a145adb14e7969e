using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Hosting;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using AdsPipeline.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace AdsPipeline.Tests.Scheduling;

/// <summary>A stage whose units do what a test tells them to.</summary>
internal sealed class ScriptedStage(string name, params string[] needs) : Stage
{
    public override string Name => name;

    public override IReadOnlyList<string> Needs => needs;

    public int UnitCount { get; init; } = 1;

    public Action<PlanContext, UnitContext, int> Work { get; init; } = (_, _, _) => { };

    public Func<PlanContext, double> Megabytes { get; init; }

    public static Task<RunOutcome> RunAsync(TempFolder folder, int threads, string settings, params Stage[] stages)
    {
        File.WriteAllText(folder["pipeline.yaml"], $"seed: 1\n{settings}");
        var pipeline = new PipelineDefinition(typeof(RunSettings), new StageGraph([new FetchStage(), .. stages]));
        var request = pipeline.Request(folder.Root) with { Threads = threads };
        return pipeline.Runner(NullLogger.Instance, TimeProvider.System).RunAsync(request, CancellationToken.None);
    }

    public override IEnumerable<WorkUnit> Plan(PlanContext plan) => Enumerable.Range(0, UnitCount)
        .Select(i => new WorkUnit($"unit{i}", unit => Work(plan, unit, i)).Reads(needs.SelectMany(plan.Results)));

    public override MemoryNeed UnitMemory(PlanContext plan) =>
        Megabytes is null ? null : new(Megabytes(plan) * MemoryBudget.Megabyte, "raise `toy.cell_m`");
}
