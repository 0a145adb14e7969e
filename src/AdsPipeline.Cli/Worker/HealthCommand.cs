using System.CommandLine;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Operations;

namespace AdsPipeline.Cli.Worker;

internal sealed class HealthCommand : ICliCommand
{
    private const double MaxHours = 1e6;

    public Command Build()
    {
        var output = ProjectOptions.OutputOption();
        var maxAge = new Option<double?>("--max-age-hours")
        {
            Description = "Also fail if no run has succeeded for this long.",
            HelpName = "H",
        };
        var command = new Command("health", "Print the worker's status as JSON, and exit 1 if it needs attention.") { output, maxAge };
        command.SetAction(parsed =>
        {
            TimeSpan? limit = parsed.GetValue(maxAge) switch
            {
                null => null,
                > 0 and <= MaxHours and var hours => TimeSpan.FromHours(hours),
                _ => throw new InputException($"--max-age-hours: must be above 0 and at most {MaxHours:N0}."),
            };
            var folder = ProjectOptions.ResultsFolder(parsed.GetValue(output));
            var status = WorkerStatus.Load(folder);
            var trouble = status is null ? $"no worker has run in {folder.Root}" : status.Trouble(DateTime.UtcNow, limit);
            parsed.InvocationConfiguration.Output.WriteLine(Json.Write(new
            {
                Healthy = trouble is null,
                Reason = trouble,
                status?.State,
                status?.HeartbeatAt,
                status?.NextRunAt,
                status?.LastSuccessAt,
                status?.FailuresInARow,
                status?.LastRun,
            }));
            return trouble is null ? ExitCodes.Done : ExitCodes.Failed;
        });
        return command;
    }
}
