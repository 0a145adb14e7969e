using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.FeatureServices;
using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Operations;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Running;
using AdsPipeline.Engine.Slurm;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.Hosting;

/// <summary>A set of stages with their settings and tables: all that the engine is told about a pipeline.</summary>
/// <param name="root">The <see cref="RunSettings"/> record of the keys at the top of pipeline.yaml.</param>
internal sealed class PipelineDefinition(Type root, StageGraph graph)
{
    public StageGraph Graph => graph;

    /// <summary>Needed only to read a WFS, whose coordinates come in each system's own order.</summary>
    public NorthingFirstTest? IsNorthingFirst { get; init; }

    public SettingsLayout Settings { get; } =
        new(root, [.. graph.All.SelectMany(stage => stage.Settings), typeof(ScheduleSettings), typeof(SlurmSettings)]);

    public IReadOnlyList<TableDefinition> Tables => field ??= Publisher.AllTables(graph);

    /// <inheritdoc cref="PipelineConfig.Load"/>
    public PipelineConfig Load(string? path = null, IEnumerable<string>? overrides = null) =>
        PipelineConfig.Load(Settings, path, overrides);

    /// <summary>Reads the configuration afresh.</summary>
    /// <param name="output">In place of the configuration's `output`.</param>
    public RunRequest Request(string? path, string? output = null, IReadOnlyList<string>? overrides = null)
    {
        var config = Load(path, overrides);
        return new RunRequest(config, config.OutputFolder(output)) { Overrides = overrides ?? [] };
    }

    /// <param name="progress">By default, progress is logged.</param>
    public PipelineRunner Runner(ILogger logger, TimeProvider clock, IRunProgress? progress = null)
    {
        var fetcher = new SourceFetcher(logger, clock) { IsNorthingFirst = IsNorthingFirst };
        return new(graph, fetcher, new SlurmExecutor(logger), progress ?? new LoggedProgress(logger), clock, logger);
    }

    public PipelineStatus Status(ILogger logger, TimeProvider clock) => new(graph, new SourceFetcher(logger, clock));

    /// <param name="services">The host's, for its logging and, if it has one, its clock.</param>
    public PipelineWorker Worker(WorkerJob job, IServiceProvider services)
    {
        var logger = services.GetRequiredService<ILogger<PipelineWorker>>();
        var clock = services.GetService<TimeProvider>() ?? TimeProvider.System;
        return new PipelineWorker(job, Runner(logger, clock), clock, logger);
    }
}
