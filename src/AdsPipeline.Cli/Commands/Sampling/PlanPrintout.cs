using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>A plan on standard output: in words, as its lines in CSV, or whole in JSON.</summary>
internal static class PlanPrintout
{
    public static void Write(Printer print, FlightPlan plan, string folder, List<string> files)
    {
        if (print.Format == RowFormat.Csv)
        {
            print.Rows(PlanFiles.Columns, new PlanFiles(plan).Rows());
        }
        else if (print.Format == RowFormat.Json)
        {
            var lines = new PlanFiles(plan).Rows().Select(row => PlanFiles.Columns.Zip(row).ToDictionary());
            print.Json(new { plan.Summary, plan.Errors, Lines = lines, Folder = folder, Files = files });
        }
        else
        {
            InWords(print, plan);
            print.Line($"Written to {folder}: {string.Join(", ", files)}");
        }
    }

    private static void InWords(Printer print, FlightPlan plan)
    {
        var summary = plan.Summary;
        print.Line($"For {summary.Year}, fly {summary.SampleSize} of {summary.FrameSize} transects: {summary.Basis}.");
        print.Line($"Design {summary.Design}, for {summary.Agents.Replace(",", ", ")}, seed {plan.Seed}.");
        print.Line($"Lines: {string.Join(", ", plan.Route.Select(line => $"{line.TransectId}{(line.Kept ? "*" : "")}"))}");
        if (plan.KeptFrom is { } earlier)
        {
            print.Line($"* {plan.Lines.Count(line => line.Kept)} lines kept from {earlier}.");
        }

        print.Line();
        print.Rows(["", "lines", "km", "hours", "cost"],
        [
            Row("this plan", summary.SampleSize, summary.SurveyKm + (summary.FerryKm ?? 0), summary.Hours, summary.Cost),
            Row("full survey", summary.FrameSize, summary.FullSurveyKm, summary.FullSurveyHours, summary.FullSurveyCost),
        ]);
        print.Line($"The saving is {summary.Saving:N0} ({summary.SavingShare:0%}), at {summary.CostBasis}.");
        print.Line();
        print.Line("Relative standard error to expect, judged from past years (a 95% margin is about twice as wide):");
        print.Rows(["agent", "typical year", "worst year", "years judged"], plan.Errors.Select(error =>
            new object?[] { error.Agent, Percent(error.RelativeError), Percent(error.WorstRelativeError), error.YearsJudged }));
        print.Line();
    }

    private static object?[] Row(string label, int lines, double? km, double? hours, double cost) =>
        [label, lines, Round(km, 0), Round(hours, 1), Round(cost, 0)];

    private static double? Round(double? value, int digits) => value is { } known ? Math.Round(known, digits) : null;

    private static string Percent(double? share) => share is null ? "unknown" : $"{share:0.0%}";
}
