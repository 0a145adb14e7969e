using AdsPipeline.Engine;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>A plan on standard output: in words, as its lines in CSV, or whole in JSON.</summary>
internal static class PlanPrintout
{
    public static void Write(TextWriter output, RowFormat format, FlightPlan plan, string folder, List<string> files)
    {
        if (format == RowFormat.Csv)
        {
            RowWriter.Write(output, format, PlanFiles.Columns, new PlanFiles(plan).Rows());
        }
        else if (format == RowFormat.Json)
        {
            var lines = new PlanFiles(plan).Rows().Select(row => PlanFiles.Columns.Zip(row).ToDictionary());
            output.WriteLine(Json.Write(new { plan.Summary, plan.Errors, Lines = lines, Folder = folder, Files = files }));
        }
        else
        {
            InWords(output, plan);
            output.WriteLine($"Written to {folder}: {string.Join(", ", files)}");
        }
    }

    private static void InWords(TextWriter output, FlightPlan plan)
    {
        var summary = plan.Summary;
        output.WriteLine($"For {summary.Year}, fly {summary.SampleSize} of {summary.FrameSize} transects: {summary.Basis}.");
        output.WriteLine($"Design {summary.Design}, for {summary.Agents.Replace(",", ", ")}, seed {plan.Seed}.");
        output.WriteLine($"Lines: {string.Join(", ", plan.Route.Select(line => $"{line.TransectId}{(line.Kept ? "*" : "")}"))}");
        if (plan.KeptFrom is { } earlier)
        {
            output.WriteLine($"* {plan.Lines.Count(line => line.Kept)} lines kept from {earlier}.");
        }

        output.WriteLine();
        RowWriter.Write(output, RowFormat.Table, ["", "lines", "km", "hours", "cost"],
        [
            Row("this plan", summary.SampleSize, summary.SurveyKm + (summary.FerryKm ?? 0), summary.Hours, summary.Cost),
            Row("full survey", summary.FrameSize, summary.FullSurveyKm, summary.FullSurveyHours, summary.FullSurveyCost),
        ]);
        output.WriteLine($"The saving is {summary.Saving:N0} ({summary.SavingShare:0%}), at {summary.CostBasis}.");
        output.WriteLine();
        output.WriteLine("Relative standard error to expect, judged from past years (a 95% margin is about twice as wide):");
        RowWriter.Write(output, RowFormat.Table, ["agent", "typical year", "worst year", "years judged"], plan.Errors.Select(error =>
            new object?[] { error.Agent, Percent(error.RelativeError), Percent(error.WorstRelativeError), error.YearsJudged }));
        output.WriteLine();
    }

    private static object?[] Row(string label, int lines, double? km, double? hours, double cost) =>
        [label, lines, Round(km, 0), Round(hours, 1), Round(cost, 0)];

    private static double? Round(double? value, int digits) => value is { } known ? Math.Round(known, digits) : null;

    private static string Percent(double? share) => share is null ? "unknown" : $"{share:0.0%}";
}
