using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Operations;

namespace AdsPipeline.Cli.Commands.Worker;

internal sealed class HealthCommand : ICliCommand
{
    private const double MaxHours = 1e6;

    public Command Build()
    {
        var output = CommonFlags.Output();
        var maxAge = new Flag<double>(
            "--max-age-hours", "H", new("Also fail if no run has succeeded for this long.") { Positive = true, Max = MaxHours });
        var command = new Command("health", "Print the worker's status as JSON, and exit 1 if it needs attention.") { output, maxAge };
        command.SetAction(parsed =>
        {
            TimeSpan? limit = maxAge.Value(parsed) is { } hours ? TimeSpan.FromHours(hours) : null;
            var folder = ProjectOptions.ResultsFolder(output.Value(parsed));
            var status = WorkerStatus.Load(folder);
            var trouble = status is null ? $"no worker has run in {folder.Root}" : status.Trouble(DateTime.UtcNow, limit);
            new Printer(parsed).Json(new
            {
                Healthy = trouble is null,
                Reason = trouble,
                status?.State,
                status?.HeartbeatAt,
                status?.NextRunAt,
                status?.LastSuccessAt,
                status?.FailuresInARow,
                status?.LastRun,
            });
            return trouble is null ? ExitCodes.Done : ExitCodes.Failed;
        });
        return command;
    }
}
