using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Operations;

namespace AdsPipeline.Cli.Commands;

internal sealed class PruneCommand : ICliCommand
{
    public Command Build()
    {
        var dryRun = new Option<bool>("--dry-run") { Description = "List what would be removed, and remove nothing." };
        var keepEditions = new Option<bool>("--keep-editions") { Description = "Remove only unused work, and keep every download." };
        var command = new Command("prune", "Remove earlier editions of downloads, and work that the results no longer use.")
        {
            dryRun,
            keepEditions,
        };
        var project = new ProjectOptions(command);
        command.SetAction((parsed, cancellation) =>
        {
            var print = new Printer(parsed);
            var request = project.Request(parsed);
            if (!Directory.Exists(request.Output.Root))
            {
                throw new InputException($"{request.Output.Root}: there are no results here. Name their folder with --output.");
            }

            var fetcher = new SourceFetcher(new LineLogger(print.Log.WriteLine), TimeProvider.System);
            using var exclusive = request.Output.Lock(request.LockWait, cancellation);
            var work = Pruning.UnusedWork(request.Output);
            var editions = parsed.GetValue(keepEditions)
                ? []
                : Pruning.EarlierEditions(request, fetcher);
            foreach (var leftover in editions.Concat(work))
            {
                cancellation.ThrowIfCancellationRequested();
                if (parsed.GetValue(dryRun))
                {
                    print.Line($"{leftover.Bytes,14:N0}  {Path.GetRelativePath(request.Output.Root, leftover.Path)}");
                }
                else
                {
                    leftover.Delete();
                }
            }

            print.Line($"{(parsed.GetValue(dryRun) ? "Would remove" : "Removed")} {Amount(editions, "earlier downloads")} "
                + $"and {Amount(work, "unused work units")}.");
            return Task.CompletedTask;
        });
        return command;
    }

    private static string Amount(List<Leftover> leftovers, string what) =>
        $"{leftovers.Count(leftover => leftover.IsFolder):N0} {what} ({leftovers.Sum(leftover => leftover.Bytes) / 1e6:N1} MB)";
}
