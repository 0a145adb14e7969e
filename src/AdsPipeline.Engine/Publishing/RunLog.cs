using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>Writes pipeline_run and pipeline_stage_run.</summary>
internal static class RunLog
{
    public static void Add(Database database, PipelineRun run, IReadOnlyList<StageOutcome> outcomes)
    {
        var computed = outcomes.Sum(stage => stage.UnitsRun);
        var reused = outcomes.Sum(stage => stage.UnitsReused);
        database.Append([run with { UnitsRun = computed, UnitsReused = reused }]);
        database.Append(outcomes.Select(
            stage => new PipelineStageRun(run.RunId, stage.Stage, stage.UnitsRun, stage.UnitsReused, stage.Seconds, stage.PeakMemoryMb)));
    }

    /// <summary>Adds a run with the program, settings and stages of the last, and returns its number.</summary>
    public static int Repeat(OutputChange change, DateTimeOffset startedAt, DateTimeOffset now, IReadOnlyList<StageOutcome> outcomes)
    {
        change.Maintain(TableDefinition.Of<PipelineRun>());
        change.Maintain(TableDefinition.Of<PipelineStageRun>());
        var last = change.Database.Rows<PipelineRun>("WHERE run_id = (SELECT max(run_id) FROM pipeline_run)")[0];
        Add(change.Database, last with { RunId = last.RunId + 1, StartedAt = startedAt.UtcDateTime, FinishedAt = now.UtcDateTime }, outcomes);
        return last.RunId + 1;
    }
}
