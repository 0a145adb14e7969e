using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>A year's estimates for people to read.</summary>
internal static class EstimatePrintout
{
    public static void Write(
        Printer print, FlightPlan plan, List<SurveyEstimate> totals, IReadOnlyList<string> assumptions, OutputFolder results)
    {
        var (year, first) = (plan.Summary.Year, totals[0]);
        print.Line($"Hectares damaged in {year}, estimated from {first.LinesFlown} of {first.LinesPlanned} planned lines:");
        print.Rows(["agent", "seen", "total", "standard error", "95% from", "to"], totals.Select(row =>
            Row(row.Agent, row.ObservedHa, row.TotalHa, row.StandardErrorHa, row.LowerHa, row.UpperHa)));
        if (totals.FindAll(row => row.EarlierYear is not null) is [var earlier, ..] changes)
        {
            print.Line();
            print.Line($"Change since the {earlier.EarlierYear} {Names.Snake($"{earlier.EarlierKind}")}:");
            print.Rows(["agent", "then", "change", "standard error", "95% from", "to"], changes.Select(row =>
                Row(row.Agent, row.EarlierTotalHa, row.ChangeHa, row.ChangeStandardErrorHa, row.ChangeLowerHa, row.ChangeUpperHa)));
        }

        print.Line();
        foreach (var sentence in assumptions)
        {
            print.Line(sentence);
        }

        if (totals.Where(row => row.StandardErrorHa is null).Select(row => row.Agent).ToList() is [_, ..] unseen)
        {
            print.Line($"Not seen on the lines, but not shown to be absent: {string.Join(", ", unseen)}.");
        }

        print.Line($"Stored in the table survey_estimate of {results.Database}.");
        if (plan.Data.Frame.Strips is not null)
        {
            print.Line(
                $"If you add this survey to `damage`, list {Path.Combine(results.Root, PlanFolder.FlownAreas(year))} under `surveyed`.");
        }
    }

    private static object?[] Row(string agent, params double?[] hectares) =>
        [agent, .. hectares.Select(value => value is { } known ? (object)(Math.Round(known, Math.Abs(known) < 100 ? 1 : 0) + 0.0) : null)];
}
