using System.Diagnostics;
using System.Reflection;
using AdsPipeline.Engine.Units;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.Slurm;

/// <summary>
/// Sends a phase's stale units out as one job array and waits for it. Slurm schedules and requeues; the store says what got done.
/// A phase cannot be submitted ahead, because its keys rest on the content of the results before it.
/// </summary>
internal sealed class SlurmExecutor(ILogger logger) : IUnitExecutor
{
    public const string TaskCommand = "run-task";

    private const int FailuresShown = 20;
    private static readonly TimeSpan ShortestPoll = TimeSpan.FromSeconds(0.5), LongestPoll = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(30);

    // A network file system can show another node's files this much later.
    private static readonly TimeSpan FileSystemLag = TimeSpan.FromSeconds(60);

    public async Task<IReadOnlyList<UnitResult>> RunAsync(UnitBatch batch, IRunProgress progress, CancellationToken cancellation)
    {
        var (settings, store) = (batch.Request.Config.Get<SlurmSettings>(), new UnitStore(batch.Request.Output));
        var tasks = batch.Units.Chunk(((batch.Units.Count - 1) / settings.MaxTasks) + 1).ToList();
        var folder = Path.Combine(batch.Request.Output.Root, "slurm", $"{batch.Stage.Name}-{batch.Phase + 1}");
        // A forced or damaged unit's old result must not pass for a new one.
        foreach (var old in batch.Units.Select(store.FolderOf).Append(folder).Where(Directory.Exists))
        {
            Directory.Delete(old, recursive: true);
        }

        var job = await SubmitAsync(batch, tasks, settings, Directory.CreateDirectory(folder).FullName);
        logger.LogInformation("{Stage}: submitted {Units} units as Slurm job {Job}", batch.Stage.Name, batch.Units.Count, job);
        Dictionary<int, string> states;
        try
        {
            states = await WaitAsync(job, tasks, store, progress, cancellation);
        }
        catch (Exception error) when (error is OperationCanceledException or TryLaterException)
        {
            await SlurmClient.CancelAsync(job);
            throw;
        }

        var results = batch.Units.ToDictionary(unit => unit, store.Find);
        var failed = tasks.Index()
            .SelectMany(task => task.Item.Where(unit => results[unit] is null).Select(unit => (Task: task.Index, Unit: unit))).ToList();
        return failed.Count == 0 ? [.. batch.Units.Select(unit => results[unit]!)] : throw Failure(job, failed, states, folder);
    }

    private static Task<JobId> SubmitAsync(UnitBatch batch, List<KeyedUnit[]> tasks, SlurmSettings settings, string folder)
    {
        var host = Environment.ProcessPath!;
        string[] program = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, Assembly.GetEntryAssembly()!.Location] : [host];
        var script = Path.Combine(folder, "task.sh");
        var command = string.Join(' ', program.Append(TaskCommand).Append(folder).Select(TaskEnvironment.Quoted));
        File.WriteAllText(script, $"#!/bin/sh\n{TaskEnvironment.Defaults()}exec {command} \"$SLURM_ARRAY_TASK_ID\"\n");
        Json.Save(Path.Combine(folder, SlurmJob.FileName), SlurmJob.Of(batch, tasks));
        var secrets = batch.Request.Overrides.Where(TaskEnvironment.IsSecret).ToList();
        var export = TaskEnvironment.ExportWithOverrides(settings.Options, Environment.GetEnvironmentVariable("SBATCH_EXPORT"));
        // Of two --export options, sbatch takes the later.
        var options = secrets.Count > 0 && export is not null ? [.. settings.Options, export] : settings.Options;
        return SlurmClient.SubmitAsync(
            [
                $"--job-name=adspipe-{batch.Stage.Name}", "--requeue", .. options, $"--cpus-per-task={settings.CpusPerTask}",
                $"--array=0-{tasks.Count - 1}", $"--chdir={folder}", $"--output={folder.Replace("%", "%%")}/%a.log", script,
            ],
            new Dictionary<string, string> { [TaskEnvironment.OverridesVariable] = Json.Write(secrets) });
    }

    /// <summary>Returns each task's last known state.</summary>
    private static async Task<Dictionary<int, string>> WaitAsync(
        JobId job, List<KeyedUnit[]> tasks, UnitStore store, IRunProgress progress, CancellationToken cancellation)
    {
        var (waited, lastAnswer, lastBusy) = (Stopwatch.StartNew(), TimeSpan.Zero, TimeSpan.Zero);
        var states = new Dictionary<int, string>();
        var awaited = tasks.Index().SelectMany(task => task.Item.Select(unit => (task.Index, Unit: unit))).ToList();
        while (true)
        {
            var current = await SlurmClient.StatesAsync(job);
            lastAnswer = current is null ? lastAnswer : waited.Elapsed;
            foreach (var (task, state) in current ?? [])
            {
                states[task] = state;
            }

            var done = awaited.FindAll(entry => Directory.Exists(store.FolderOf(entry.Unit)));
            done.ForEach(entry => progress.UnitFinished(entry.Unit.Stage.Name, entry.Unit.Unit.Name, waited.Elapsed));
            awaited = [.. awaited.Except(done)];
            var isBusy = current?.Values.All(SlurmClient.HasEnded) != true;
            lastBusy = isBusy ? waited.Elapsed : lastBusy;
            var mayYetAppear = awaited.Exists(entry => states.GetValueOrDefault(entry.Index) == "COMPLETED")
                && waited.Elapsed - lastBusy < FileSystemLag;
            if (awaited.Count == 0 || !(isBusy || mayYetAppear))
            {
                return states;
            }

            if (waited.Elapsed - lastAnswer > LongestSilence)
            {
                throw new TryLaterException(
                    $"Slurm has not answered about job {job} for {LongestSilence.TotalMinutes} minutes. Finished work is kept.");
            }

            // A long job is asked about seldom, to spare the controller.
            await Task.Delay(
                TimeSpan.FromTicks(Math.Clamp(waited.Elapsed.Ticks / 20, ShortestPoll.Ticks, LongestPoll.Ticks)), cancellation);
        }
    }

    private static Exception Failure(JobId job, List<(int Task, KeyedUnit Unit)> failed, Dictionary<int, string> states, string folder)
    {
        // Slurm keeps no record of a task that is cancelled before it starts.
        string StateOf(int task) =>
            states.TryGetValue(task, out var state) && SlurmClient.HasEnded(state) ? state : "CANCELLED or forgotten by Slurm";
        var causes = failed.ConvertAll(entry => Json.TryLoad<TaskFailure>(SlurmJob.FailureFile(folder, entry.Task)));
        var lines = failed.Zip(causes).Take(FailuresShown).Select(entry =>
            $"\n  {entry.First.Unit.Stage.Name} {entry.First.Unit.Unit.Name}: task {job.Number}_{entry.First.Task} "
            + $"{StateOf(entry.First.Task)}{(entry.Second is null ? "" : $": {entry.Second.Message}")}");
        var more = failed.Count > FailuresShown ? "\n  and more" : "";
        var message = $"Slurm job {job} left {failed.Count} work units undone:{string.Concat(lines)}{more}\n"
            + $"The tasks' logs are in {folder}. Nothing was published; the next run does only what is missing.";
        return causes.Exists(cause => cause is { IsBadInput: true }) ? new InputException(message) : new IOException(message);
    }
}
