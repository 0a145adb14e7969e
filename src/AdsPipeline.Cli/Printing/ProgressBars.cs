using System.Collections.Concurrent;
using AdsPipeline.Engine.Units;
using Spectre.Console;

namespace AdsPipeline.Cli.Printing;

/// <summary>One bar for each stage, on a terminal.</summary>
internal sealed class ProgressBars(ProgressContext display) : IRunProgress
{
    private readonly ConcurrentDictionary<string, (ProgressTask Bar, int Units)> stages = [];

    public static bool CanShow(TextWriter error) =>
        error == Console.Error && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <param name="run">Is given the bars, and a way to print a line above them.</param>
    public static Task<T> Show<T>(Func<IRunProgress, Action<string>, Task<T>> run)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        return console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .StartAsync(display => run(new ProgressBars(display), console.WriteLine));
    }

    public void UnitsPlanned(string stage, int toRun, int reused)
    {
        var (bar, units) = stages.TryGetValue(stage, out var known) ? known : (display.AddTask(stage), 0);
        stages[stage] = (bar, units + toRun + reused);
        // A full bar stops its clock, and another phase may follow.
        bar.MaxValue = stages[stage].Units + 0.001;
        bar.Increment(reused);
    }

    public void UnitFinished(string stage, string unit, TimeSpan took) => stages[stage].Bar.Increment(1);

    public void StageFinished(StageOutcome outcome)
    {
        var bar = stages[outcome.Stage].Bar;
        bar.Value = bar.MaxValue;
        bar.StopTask();
    }
}
