using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>A year's estimates for people to read.</summary>
internal static class EstimatePrintout
{
    public static void Write(
        TextWriter output, FlightPlan plan, List<SurveyEstimate> totals, IReadOnlyList<string> assumptions, OutputFolder results)
    {
        var (year, first) = (plan.Summary.Year, totals[0]);
        output.WriteLine($"Hectares damaged in {year}, estimated from {first.LinesFlown} of {first.LinesPlanned} planned lines:");
        RowWriter.Write(output, RowFormat.Table, ["agent", "seen", "total", "standard error", "95% from", "to"], totals.Select(row =>
            Row(row.Agent, row.ObservedHa, row.TotalHa, row.StandardErrorHa, row.LowerHa, row.UpperHa)));
        if (totals.FindAll(row => row.EarlierYear is not null) is [var earlier, ..] changes)
        {
            output.WriteLine();
            output.WriteLine($"Change since the {earlier.EarlierYear} {Names.Snake($"{earlier.EarlierKind}")}:");
            RowWriter.Write(output, RowFormat.Table, ["agent", "then", "change", "standard error", "95% from", "to"], changes.Select(row =>
                Row(row.Agent, row.EarlierTotalHa, row.ChangeHa, row.ChangeStandardErrorHa, row.ChangeLowerHa, row.ChangeUpperHa)));
        }

        output.WriteLine();
        foreach (var sentence in assumptions)
        {
            output.WriteLine(sentence);
        }

        if (totals.Where(row => row.StandardErrorHa is null).Select(row => row.Agent).ToList() is [_, ..] unseen)
        {
            output.WriteLine($"Not seen on the lines, but not shown to be absent: {string.Join(", ", unseen)}.");
        }

        output.WriteLine($"Stored in the table survey_estimate of {results.Database}.");
        if (plan.Data.Frame.Strips is not null)
        {
            output.WriteLine(
                $"If you add this survey to `damage`, list {Path.Combine(results.Root, PlanFolder.FlownAreas(year))} under `surveyed`.");
        }
    }

    private static object?[] Row(string agent, params double?[] hectares) =>
        [agent, .. hectares.Select(value => value is { } known ? (object)(Math.Round(known, Math.Abs(known) < 100 ? 1 : 0) + 0.0) : null)];
}
