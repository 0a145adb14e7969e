using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Sampling;
using AdsPipeline.Statistics.Sampling;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>The sampling stage for a plain table of transect values.</summary>
internal sealed class SimulateCommand : ICliCommand
{
    private readonly Argument<string> table = new("TABLE")
    {
        Description = "CSV, Excel or Parquet with transect_id and footprint_ha, and perhaps year, agent, forest_ha and auxiliary.",
    };

    private readonly TextFlag to = CommonFlags.To("DIR", "Also write every sampling table here, as CSV.");
    private readonly Flag<long> seed = CommonFlags.Seed();
    private readonly Flag<MissingRows> missing = CommonFlags.Missing();

    public Command Build()
    {
        var command = new Command("simulate", "Compare sampling designs on a plain table of damage by transect.")
        {
            table, seed, missing, to, new FormatOption(),
        };
        var options = new SettingOptions<SamplingSettings>(
            command, "designs", "sizes", "replicates", "strata", "transect_cost", "joint_agents", "measure");
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, options.Read(parsed), cancellation), cancellation));
        return command;
    }

    private static void WriteTables(string folder, List<YearRows> years, List<SamplingSummary> summary)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: the tables cannot be written here: {error.Message} Choose another --to.", error);
        }

        Printer.Save(folder, summary);
        Printer.Save(folder, years.SelectMany(year => year.Simulations));
        Printer.Save(folder, years.SelectMany(year => year.Distributions));
        Printer.Save(folder, years.SelectMany(year => year.FriedmanTests));
        Printer.Save(folder, years.SelectMany(year => year.Skipped));
        Printer.Save(folder, years.SelectMany(year => year.Curves));
        Printer.Save(folder, years.SelectMany(year => year.Optima));
        Printer.Save(folder, years.SelectMany(year => year.JointOptima));
        Printer.Save(folder, years.SelectMany(year => year.Advantages));
    }

    private static InputException NothingToSimulate(TransectTable values, SamplingSettings settings, List<string> reasons)
    {
        if (reasons is not [var reason, ..])
        {
            return new InputException($"{values.Path}: has no damage values, only auxiliary ones. Fill in the damage of a past year.");
        }

        var remedy = settings.Designs.All(SamplingDesigns.UsesAuxiliary) && reason.Contains("auxiliary", StringComparison.Ordinal)
            ? "Add a column auxiliary, or choose other --designs."
            : "Choose other --sizes.";
        return new InputException($"{values.Path}: nothing can be simulated, because {reason}. {remedy}");
    }

    private static IEnumerable<string> Caveats(DamageMeasure measure, List<SamplingSimulation> rows, int frameSize)
    {
        if (rows.TrueForAll(row => row.TrueTotalHa == 0))
        {
            yield return $"The table has no {measure.Words}, so the designs cannot be compared.";
            yield break;
        }

        if (measure != DamageMeasure.FootprintHa)
        {
            yield return $"The designs are compared on {measure.Words}; --measure chooses.";
        }

        if (rows.Exists(row => Cautions.FewLines(row.SampleSize, frameSize) is not null))
        {
            yield return "A real sample of fewer than ten lines gives an error and an interval that cannot be relied on.";
        }

        yield return Cautions.SamplingAlone;
    }

    private void Run(ParseResult parsed, SamplingSettings settings, CancellationToken cancellation)
    {
        var print = new Printer(parsed);
        var values = new TransectTable(parsed.GetRequiredValue(table), settings.Measure);
        var frame = values.Frame();
        var years = values.SurveyYears.Select(year => values.Series(year, frame.Ids, missing.Value(parsed) ?? default)).ToList();
        var auxiliary = values.Auxiliary(frame);
        print.Notes(values.Assumptions);
        if (AgentNames.Problems(settings.JointAgents, values.Agents).FirstOrDefault() is { } problem)
        {
            throw new InputException($"--joint-agents: {problem}");
        }

        settings = (auxiliary.Count > 0 ? settings.WithAssisted() : settings) with { Measure = values.Measure };
        var simulation = new YearSimulation(settings, seed.OrDefault(parsed));
        var parallel = new ParallelOptions { CancellationToken = cancellation };
        var results = years.ConvertAll(year => simulation.Run(
            frame, year, years.FindAll(past => past.Year < year.Year), parallel, auxiliary.Find(known => known.Year == year.Year)));
        var rows = results.SelectMany(year => year.Simulations).ToList();
        var reasons = results.SelectMany(year => year.Skipped).Select(skipped => skipped.Reason).Distinct().ToList();
        if (rows.Count == 0)
        {
            throw NothingToSimulate(values, settings, reasons);
        }

        print.Notes(reasons.Select(reason => $"Skipped where {reason}."));
        print.Notes(auxiliary.Select(known => known.GapNote()).OfType<string>());
        print.Notes(Caveats(values.Measure, rows, frame.Ids.Length));
        var summary = SummaryOverYears.Of(rows).ToList();
        if (to.Value(parsed) is { } folder)
        {
            WriteTables(folder, results, summary);
        }

        Print(print, rows, summary);
    }

    private static void Print(Printer print, List<SamplingSimulation> rows, List<SamplingSummary> summary)
    {
        if (print.Format != RowFormat.Table)
        {
            print.Rows(rows);
            return;
        }

        static object?[] Cells(SamplingSummary row) =>
            [row.Agent, row.Design, row.SampleSize, row.MedianRelativeError, row.MedianDesignEffect, row.MeanCoverage];
        print.Rows(
            ["agent", "design", "sample_size", "median_relative_error", "median_design_effect", "mean_coverage"],
            summary.Where(row => row.SampleSize is not null).Select(Cells));
    }
}
