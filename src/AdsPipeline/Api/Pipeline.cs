using System.Globalization;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Hosting;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace AdsPipeline;

/// <summary>
/// A project, as a pipeline.yaml describes it. Each call reads that file afresh. Thread-safe.
/// A mistake in the input throws <see cref="InputException"/>, and a passing fault <see cref="TryLaterException"/>.
/// </summary>
/// <param name="configuration">The file, or its folder.</param>
public sealed class Pipeline(string configuration = PipelineConfig.DefaultFile)
{
    /// <summary>The results folder, in place of the configuration's `output`.</summary>
    public string? Output { get; init; }

    /// <summary>Settings in place of the file's, each as key.path=value.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>Stages of your own. Each runs after those whose tables it reads.</summary>
    public IReadOnlyList<AddedStage> AddedStages { get; init; } = [];

    /// <summary>Hears of progress and of passing trouble, such as a download that is tried again.</summary>
    public ILogger Logger { get; init; } = NullLogger.Instance;

    internal PipelineDefinition Definition => field ??= AddedStageAdapter.Define(AddedStages);

    /// <summary>Computes whatever is out of date, then publishes. A run that throws publishes nothing.</summary>
    public Task<RunSummary> RunAsync(RunOptions? options = null, CancellationToken cancellation = default) => Task.Run(
        async () =>
        {
            UseInvariantCulture();
            var request = Request(options);
            var outcome = await Definition.Runner(Logger, TimeProvider.System).RunAsync(request, cancellation);
            return new RunSummary(outcome, request.Output.Root);
        },
        cancellation);

    /// <summary>Says which work a run would compute, and why. It changes nothing and uses no network.</summary>
    public IReadOnlyList<WorkStatus> Status() => InInvariantCulture(() =>
        Definition.Status(Logger, TimeProvider.System).Describe(Request()).ConvertAll(unit => new WorkStatus(unit)));

    /// <summary>Runs read-only SQL on the published results.</summary>
    /// <typeparam name="TRow">A positional record. The parameter FootprintHa takes the column footprint_ha.</typeparam>
    /// <param name="parameters">A value for each ? in the SQL.</param>
    public IReadOnlyList<TRow> Read<TRow>(string sql, params object?[] parameters) => InInvariantCulture(() =>
    {
        var request = Request();
        using var database = OutputChange.OpenResults(request.Output, request.LockWait);
        return TypedRows.Read<TRow>(database, sql, parameters);
    });

    /// <summary>
    /// Numbers are written into SQL, keys and files, so the host program's decimal comma must not reach them.
    /// The choice flows to the work that the current task starts, and ends with that task.
    /// </summary>
    internal static void UseInvariantCulture() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    internal static T InInvariantCulture<T>(Func<T> work)
    {
        var callers = CultureInfo.CurrentCulture;
        try
        {
            UseInvariantCulture();
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }

    internal RunRequest Request(RunOptions? options = null)
    {
        options ??= new RunOptions();
        return Definition.Request(configuration, Output, Overrides) with
        {
            Stages = options.Stages,
            Force = options.Force,
            Threads = options.Threads,
            Offline = options.Offline,
        };
    }
}
