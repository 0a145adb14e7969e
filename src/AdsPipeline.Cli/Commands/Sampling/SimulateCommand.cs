using System.CommandLine;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Sampling;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>The sampling stage for a plain table of transect values.</summary>
internal sealed class SimulateCommand : ICliCommand
{
    private readonly Argument<string> table = new("TABLE")
    {
        Description = "CSV, Excel or Parquet with transect_id and footprint_ha, and perhaps year, agent and forest_ha.",
    };

    private readonly Option<string[]> designs = new("--designs") { Description = "The designs to simulate.", HelpName = "a,b" };
    private readonly Option<string[]> jointAgents =
        new("--joint-agents") { Description = "The agents that share a flight.", HelpName = "a,b" };

    private readonly Option<string?> to = new("--to") { Description = "Also write every sampling table here, as CSV.", HelpName = "DIR" };
    private readonly CheckedOption<int> sizes = new("--sizes", "N,N", typeof(SamplingSettings), nameof(SamplingSettings.Sizes));
    private readonly CheckedOption<int> replicates =
        new("--replicates", "N", typeof(SamplingSettings), nameof(SamplingSettings.Replicates));

    private readonly CheckedOption<int> strata = SamplingOptions.Strata();
    private readonly CheckedOption<double> transectCost = SamplingOptions.TransectCost();
    private readonly CheckedOption<long> seed = SamplingOptions.Seed();
    private readonly CheckedOption<MissingRows> missing = SamplingOptions.Missing();
    private readonly FormatOption format = new();

    public Command Build()
    {
        var command = new Command("simulate", "Compare sampling designs on a plain table of damage by transect.")
        {
            table, designs, sizes, replicates, strata, transectCost, jointAgents, seed, missing, to, format,
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;
    }

    private static void WriteTables(string folder, List<YearRows> years, List<SamplingSummary> summary)
    {
        void Write<TRow>(IEnumerable<TRow> rows)
            where TRow : notnull
        {
            var (columns, cells) = SamplingOptions.Cells(rows);
            RowWriter.WriteCsvFile(Path.Combine(folder, $"{TableDefinition.Of<TRow>().Name}.csv"), columns, cells);
        }

        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: the tables cannot be written here: {error.Message} Choose another --to.", error);
        }

        Write(summary);
        Write(years.SelectMany(year => year.Simulations));
        Write(years.SelectMany(year => year.Distributions));
        Write(years.SelectMany(year => year.FriedmanTests));
        Write(years.SelectMany(year => year.Skipped));
        Write(years.SelectMany(year => year.Curves));
        Write(years.SelectMany(year => year.Optima));
        Write(years.SelectMany(year => year.JointOptima));
        Write(years.SelectMany(year => year.Advantages));
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (settings, values) = (Settings(parsed), new TransectTable(parsed.GetRequiredValue(table)));
        var frame = values.Frame();
        var years = values.Years.Select(year => values.Series(year, frame.Ids, missing.Value(parsed) ?? default)).ToList();
        SamplingOptions.Note(parsed, values.Assumptions);
        if (AgentNames.Problems(settings.JointAgents, values.Agents).FirstOrDefault() is { } problem)
        {
            throw new InputException($"--joint-agents: {problem}");
        }

        var (simulation, parallel) =
            (new YearSimulation(settings, seed.Value(parsed) ?? 1), new ParallelOptions { CancellationToken = cancellation });
        var results = years.ConvertAll(
            year => simulation.Run(frame, year, years.FindAll(past => past.Year < year.Year && past.IsHistory()), parallel));
        var rows = results.SelectMany(year => year.Simulations).ToList();
        var reasons = results.SelectMany(year => year.Skipped).Select(skipped => skipped.Reason).Distinct().ToList();
        if (rows.Count == 0)
        {
            throw new InputException($"{values.Path}: nothing can be simulated, because {reasons[0]}. Choose other --sizes.");
        }

        SamplingOptions.Note(parsed, reasons.Select(reason => $"Skipped where {reason}."));
        var summary = SummaryOverYears.Of(rows).ToList();
        if (parsed.GetValue(to) is { } folder)
        {
            WriteTables(folder, results, summary);
        }

        Print(parsed.InvocationConfiguration.Output, parsed.GetValue(format), rows, summary);
    }

    private static void Print(TextWriter output, RowFormat format, List<SamplingSimulation> rows, List<SamplingSummary> summary)
    {
        if (format != RowFormat.Table)
        {
            SamplingOptions.Print(output, format, rows);
            return;
        }

        static object?[] Cells(SamplingSummary row) =>
            [row.Agent, row.Design, row.SampleSize, row.MedianRelativeError, row.MedianDesignEffect, row.MeanCoverage];
        RowWriter.Write(
            output, format, ["agent", "design", "sample_size", "median_relative_error", "median_design_effect", "mean_coverage"],
            summary.Where(row => row.SampleSize is not null).Select(Cells));
    }

    private SamplingSettings Settings(ParseResult parsed)
    {
        var defaults = new SamplingSettings();
        return SamplingOptions.Checked(defaults with
        {
            Designs = CommaList.Of(parsed, designs) ?? defaults.Designs,
            Sizes = sizes.List(parsed) ?? defaults.Sizes,
            Replicates = replicates.Value(parsed) ?? defaults.Replicates,
            Strata = strata.Value(parsed) ?? defaults.Strata,
            TransectCost = transectCost.Value(parsed),
            JointAgents = CommaList.Of(parsed, jointAgents) ?? [],
        });
    }
}
