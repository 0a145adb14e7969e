using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Cli.Commands;

internal sealed class RunCommand : ICliCommand
{
    public Command Build()
    {
        var command = new Command("run", "Compute whatever is out of date, then publish the results.");
        var options = new RunFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var print = new Printer(parsed);
            WarmUp.Libraries();
            var request = options.Request(parsed);
            WarmUp.Publishing(request.Output);
            Task<RunOutcome> Run(IRunProgress? progress, Action<string> log) =>
                StageList.Standard.Runner(new LineLogger(log), TimeProvider.System, progress).RunAsync(request, cancellation);

            // Off this thread, so that Ctrl-C is being listened for while the first stage works.
            var outcome = await Task.Run(
                () => ProgressBars.CanShow(print.Log) ? ProgressBars.Show(Run) : Run(null, print.Log.WriteLine), cancellation);
            Summarise(outcome, request.Output, print);
        });
        return command;
    }

    private static void Summarise(RunOutcome outcome, OutputFolder folder, Printer print)
    {
        foreach (var warning in WarningDigest.Of(outcome.Warnings))
        {
            print.Warn(warning);
        }

        var width = outcome.Stages.Max(stage => stage.Stage.Length);
        print.Line($"{"stage".PadRight(width)}  computed  reused  seconds  peak MB");
        foreach (var stage in outcome.Stages)
        {
            print.Line(
                $"{stage.Stage.PadRight(width)}  {stage.UnitsRun,8}  {stage.UnitsReused,6}  {stage.Seconds,7:0.00}  "
                + $"{stage.PeakMemoryMb,7:0}");
        }

        print.Line();
        foreach (var line in outcome.Findings)
        {
            print.Line(line);
        }

        print.Line(
            $"Computed {outcome.UnitsRun:N0} work units and reused {outcome.UnitsReused:N0} in "
            + $"{outcome.Stages.Sum(stage => stage.Seconds):0.0} s.");
        string[] results = ["ads.duckdb", "tables/", "rasters/", "report/index.html"];
        print.Line(
            $"Results in {folder.Root}: {string.Join(", ", results.Where(name => Path.Exists(Path.Combine(folder.Root, name))))}");
    }
}
