using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Operations;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Setup;

namespace AdsPipeline.Cli.Commands;

internal sealed class DoctorCommand : ICliCommand
{
    public Command Build()
    {
        var output = CommonFlags.Output();
        var command = new Command("doctor", "Check GDAL, PROJ's data, DuckDB, disk and memory. Exit 1 if no run could work.")
        {
            output,
            new FormatOption(),
        };
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            var findings = new SystemCheck(ResultsFolder(output.Value(parsed))).Run();
            Print(print, findings);
            return findings.Exists(finding => finding.Status == Health.Missing) ? ExitCodes.Failed : ExitCodes.Done;
        });
        return command;
    }

    /// <summary>Reading pipeline.yaml needs GDAL, which may be the very thing that is missing.</summary>
    private static string ResultsFolder(string? option)
    {
        try
        {
            return ProjectOptions.ResultsFolder(option).Root;
        }
        catch (InputException)
        {
            return Path.GetFullPath("out");
        }
    }

    private static void Print(Printer print, List<Finding> findings)
    {
        static string Status(Finding finding) => Names.Snake($"{finding.Status}");
        if (print.Format != RowFormat.Table)
        {
            print.Rows(
                ["check", "status", "found", "remedy"],
                findings.Select(finding => new object?[] { finding.Check, Status(finding), finding.Found, finding.Remedy }));
            return;
        }

        foreach (var finding in findings)
        {
            print.Line($"{Status(finding),-8} {finding.Check,-13} {finding.Found}");
            if (finding.Remedy is { } remedy)
            {
                print.Line($"{"",-22} {remedy}");
            }
        }
    }
}
