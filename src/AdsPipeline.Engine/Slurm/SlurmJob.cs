using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Engine.Slurm;

internal sealed record JobSource(string Key, string Name, string Path, string Sha256, long Bytes, DateTime RetrievedAt, int? Year);

/// <summary>How a task failed, left for the submitting process to report.</summary>
internal sealed record TaskFailure(string Message, bool IsBadInput);

/// <summary>
/// All that a task needs to plan its phase again and find its own units in it, stored as job.json on the shared file system.
/// </summary>
/// <param name="Results">The folders of the finished units, by stage.</param>
/// <param name="Code">The identity of the code that the stage's keys were made with.</param>
/// <param name="Tasks">The keys of each task's units.</param>
/// <param name="Overrides">The --set values, with null for each that travels in the environment.</param>
internal sealed record SlurmJob(
    string Config, string Output, IReadOnlyList<JobSource> Sources, Dictionary<string, KeptValue> Kept,
    Dictionary<string, string[]> Results, string Stage, string Code, int Phase, IReadOnlyList<string[]> Tasks,
    IReadOnlyList<string?> Overrides, int? MemoryMb)
{
    public const string FileName = "job.json";

    public static string FailureFile(string folder, int task) => Path.Combine(folder, $"{task}.failure.json");

    public static SlurmJob Of(UnitBatch batch, IEnumerable<IEnumerable<KeyedUnit>> tasks) => new(
        batch.Request.Config.File,
        batch.Request.Output.Root,
        [.. batch.Plan.Sources.Select(
            file => new JobSource(file.Key, file.Name, file.Path, file.Sha256, file.Bytes, file.RetrievedAt, file.Year))],
        batch.Plan.Kept.ToDictionary(),
        batch.Plan.SeenBy(batch.Stage).Stages
            .ToDictionary(stage => stage, stage => batch.Plan.Results(stage).Select(result => result.Folder).ToArray()),
        batch.Stage.Name,
        batch.Plan.Graph.CodeOf(batch.Stage),
        batch.Phase,
        [.. tasks.Select(units => units.Select(unit => unit.Key).ToArray())],
        [.. batch.Request.Overrides.Select(assignment => TaskEnvironment.IsSecret(assignment) ? null : assignment)],
        batch.Request.MemoryMb);

    /// <summary>Runs one task of the job in <paramref name="folder"/>. It takes no lock and never opens the database.</summary>
    public static async Task RunTaskAsync(
        StageGraph graph, SettingsLayout layout, string folder, int task, IRunProgress progress, CancellationToken cancellation)
    {
        try
        {
            var job = Json.Read<SlurmJob>(await File.ReadAllTextAsync(Path.Combine(folder, FileName), cancellation));
            var batch = job.BatchOf(task, graph, layout);
            using var queue = new WorkQueue(batch.Request.Threads, batch.Request.Budget);
            await new LocalExecutor(queue).RunAsync(batch, progress, cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            if (error is DamagedWorkException damaged)
            {
                // Without its manifest the next run computes it again.
                File.Delete(Path.Combine(damaged.Result.Folder, UnitStore.ManifestName));
            }

            Json.Save(FailureFile(folder, task), new TaskFailure(error.Message, error is InputException));
            throw;
        }
    }

    private List<string> AllOverrides()
    {
        var secrets = new Queue<string>(Json.Read<string[]>(Environment.GetEnvironmentVariable(TaskEnvironment.OverridesVariable) ?? "[]"));
        return secrets.Count >= Overrides.Count(assignment => assignment is null)
            ? [.. Overrides.Select(assignment => assignment ?? secrets.Dequeue())]
            : throw new InputException(
                $"The cluster did not pass {TaskEnvironment.OverridesVariable} to the task, so a --set with an address is lost. "
                + "Put the address in the configuration file.");
    }

    private UnitBatch BatchOf(int task, StageGraph graph, SettingsLayout layout)
    {
        var stage = graph[Stage];
        if (graph.CodeOf(stage) != Code)
        {
            throw new InputException(
                $"This node has another build of adspipe, or another GDAL ({graph.GdalVersion()}), than the machine that "
                + "started the run. Install the same on all nodes.");
        }

        var config = PipelineConfig.Load(layout, Config, AllOverrides());
        var changed = new InputException($"{Config} was changed while the run was under way. Run again.");
        DataSource Settings(string key) => config.Sources.FirstOrDefault(source => source.Key == key).Source ?? throw changed;
        var files = Sources.Select(file =>
            new SourceFile(file.Key, Settings(file.Key), file.Name, file.Path, file.Sha256, file.Bytes, file.RetrievedAt, file.Year));
        var plan = new PlanContext(graph, config, new OutputFolder(Output), [.. files], Kept);
        foreach (var (name, folders) in Results)
        {
            plan.Add(graph[name], folders.Select(folder =>
                UnitStore.Load(folder) ?? throw new IOException(
                    $"{folder} cannot be read here. The output folder must be on a file system that all nodes share.")));
        }

        var units = plan.Units(stage, Phase).Where(unit => Tasks[task].Contains(unit.Key)).ToList();
        var request = new RunRequest(config, plan.Output) { Threads = config.Get<SlurmSettings>().CpusPerTask, MemoryMb = MemoryMb };
        return units.Count == Tasks[task].Length ? new UnitBatch(request, plan, stage, Phase, units) : throw changed;
    }
}
