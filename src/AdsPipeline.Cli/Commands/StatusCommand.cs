using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Running;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Cli.Commands;

internal sealed class StatusCommand : ICliCommand
{
    public Command Build()
    {
        var format = new FormatOption();
        var command =
            new Command("status", "Say which work units a run would compute, and why. Changes nothing and uses no network.") { format };
        var project = new ProjectOptions(command);
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            var logger = new LineLogger(print.Log.WriteLine);
            var units = StageList.Standard.Status(logger, TimeProvider.System).Describe(project.Request(parsed));
            print.Rows(
                ["stage", "unit", "state", "reason"],
                (print.Format == RowFormat.Table ? Condense(units) : units)
                    .Select(unit => new object?[] { unit.Stage, unit.Unit, unit.IsCurrent ? "current" : "stale", unit.Reason }));
        });
        return command;
    }

    /// <summary>For people, many units of a stage with the same reason are one line.</summary>
    private static IEnumerable<UnitStatus> Condense(List<UnitStatus> units) => units.GroupBy(unit => (unit.Stage, unit.Reason))
        .SelectMany(same => same.Count() > 3 ? [same.First() with { Unit = $"{same.Count()} units" }] : same.AsEnumerable());
}
