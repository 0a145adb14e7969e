using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Files;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Estimation;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>A year's estimates for people to read.</summary>
internal static class EstimatePrintout
{
    public static void Write(Printer print, FlightPlan plan, YearEstimate estimate, OutputFolder results)
    {
        var year = plan.Summary.Year;
        var totals = estimate.Totals;
        var first = totals[0];
        var measured = char.ToUpperInvariant(first.Measure.Words[0]) + first.Measure.Words[1..];
        print.Line($"{measured} in {year}, estimated from {first.LinesFlown} of {first.LinesPlanned} planned lines:");
        print.Rows(
            ["agent", "seen", "total", "standard error", "95% from", "to"],
            totals.Select(row => Row(row.Agent, row.Observed, row.Total, row.StandardError, row.Lower, row.Upper)));
        if (totals.FindAll(row => row.EarlierYear is not null) is [var earlier, ..] changes)
        {
            print.Line();
            print.Line(ChangeHeading(earlier, plan.Summary.FrameSize));
            print.Rows(
                ["agent", "then", "change", "standard error", "95% from", "to"],
                changes.Select(row =>
                    Row(row.Agent, row.EarlierTotal, row.Change, row.ChangeStandardError, row.ChangeLower, row.ChangeUpper)));
        }

        print.Line();
        print.Line(Cautions.SamplingAlone);
        estimate.Notes.ForEach(print.Line);
        if (totals.FindAll(row => row is { StandardError: null, UnmeasuredShare: 0 }) is [_, ..] unseen)
        {
            print.Line($"Not seen on the lines, but not shown to be absent: {string.Join(", ", unseen.Select(row => row.Agent))}.");
        }

        var tables = first.Measure == DamageMeasure.FootprintHa ? "tables survey_estimate and survey_total" : "table survey_total";
        print.Line($"Stored in the {tables} of {results.Database}.");
        if (plan.Data.Frame.Strips is not null)
        {
            print.Line(
                $"If you add this survey to `damage`, list {Path.Combine(results.Root, PlanFolder.FlownAreas(year))} under `surveyed`.");
        }
    }

    private static string ChangeHeading(SurveyTotal row, int frameSize)
    {
        var kind = row.EarlierKind switch
        {
            SurveyKind.Census => "census",
            SurveyKind.Sample => "sample",
            _ => "survey",
        };
        var ground = row.ChangeTransects == frameSize ? "" : $", on {row.ChangeTransects} of the {frameSize} transects";
        return $"Change since the {row.EarlierYear} {kind}{ground}:";
    }

    private static object?[] Row(string agent, params double?[] values) => [agent, .. values.Select(Rounded)];

    /// <summary>Damage that was seen is never rounded to none. Adding zero turns -0 into 0.</summary>
    private static object? Rounded(double? value) => value switch
    {
        null => null,
        > 0 and < 0.05 => Math.Round(value.Value, 4),
        _ => Math.Round(value.Value, Math.Abs(value.Value) < 100 ? 1 : 0) + 0.0,
    };
}
