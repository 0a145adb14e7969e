using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

[Table("pipeline_run", "Every run that published.", Accumulates = true)]
internal sealed record PipelineRun(
    [Column("Counts up from 1; the highest made the present results.")] int RunId,
    [Column("When the run began, in UTC.")] DateTime StartedAt,
    [Column("When it published, in UTC.")] DateTime FinishedAt,
    [Column("The version of adspipe.")] string Version,
    [Column("The version of GDAL.")] string GdalVersion,
    [Column("The version of DuckDB.")] string DuckdbVersion,
    [Column("The database's format version.")] int FormatVersion,
    [Column("Every setting, with defaults filled in, as JSON.")] string Settings,
    [Column("The seed of all random draws.")] long Seed,
    [Column("The stages whose results it published or left in place.")] string Stages,
    [Column("Work units that were computed.")] int UnitsRun,
    [Column("Work units that were already current.")] int UnitsReused);

[Table("pipeline_stage_run", "The work, time and memory of each stage of each run.", Accumulates = true)]
internal sealed record PipelineStageRun(
    [Column("The run, as in pipeline_run.")] int RunId,
    [Column("The stage.")] string Stage,
    [Column("Work units that were computed.")] int UnitsRun,
    [Column("Work units that were already current.")] int UnitsReused,
    [Column("Elapsed time. While stages overlap, each moment is divided among their running work units.", "s")] double Seconds,
    [Column("The process's greatest resident memory during the stage, sampled every 50 ms.", "MB")] double PeakMemoryMb);

[Table("pipeline_warning", "What the stages want the user to know about the present results.")]
internal sealed record PipelineWarning(
    [Column("The stage that gave the warning.")] string Stage,
    [Column("Its work unit.")] string Unit,
    [Column("The survey year, where the warning is about one.")] int? Year,
    [Column("The warning.")] string Message);

[Table("pipeline_table", "The tables and views that the pipeline owns and replaces. It touches no others.", Accumulates = true)]
internal sealed record PipelineTable(
    [Column("The table or view.")] string Name,
    [Column("A hash of its definition, then one for each work unit's rows in order. "
        + "Publishing skips a table where these still hold.")] string Content,
    [Column("Rows when it was published; NULL for a view or a log.")] long? RowCount,
    [Column("What the pipeline last made it of, by which a user's additions are told apart.")] string? Declared);

[Table("pipeline_state", "What the pipeline must remember between runs. Its form may change with any release.", Accumulates = true)]
internal sealed record PipelineState(
    [Column("state, for the kept choices and the published work, as in state.json; change, for the last change's name.")] string Key,
    [Column("Its value.")] string Value)
{
    public const string StateKey = "state";
    public const string ChangeKey = "change";

    public static string? Read(Database database, string key)
    {
        var table = TableDefinition.Of<PipelineState>();
        return database.HasTable(table.Name) ? database.Rows<PipelineState>().Find(row => row.Key == key)?.Value : null;
    }
}
