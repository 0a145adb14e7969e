using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>A plan on standard output: in words, as its lines in CSV, or whole in JSON.</summary>
internal static class PlanPrintout
{
    public static void Write(Printer print, FlightPlan plan, string folder, List<string> files)
    {
        if (print.Format == RowFormat.Csv)
        {
            print.Rows(PlanFiles.Columns, new PlanFiles(plan).Rows());
            print.Notes(plan.Notes);
        }
        else if (print.Format == RowFormat.Json)
        {
            var lines = new PlanFiles(plan).Rows().Select(row => PlanFiles.Columns.Zip(row).ToDictionary());
            print.Json(new { plan.Summary, plan.Errors, Lines = lines, Folder = folder, Files = files, plan.Notes, plan.Warnings });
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
        print.Line($"The saving is {Money(summary.Saving):#,0.##} ({summary.SavingShare:0%}), at {summary.CostBasis}.");
        foreach (var note in plan.Notes)
        {
            print.Line(note);
        }

        print.Line();
        WriteErrors(print, plan);
        print.Line();
    }

    private static void WriteErrors(Printer print, FlightPlan plan)
    {
        var summary = plan.Summary;
        if (summary.SampleSize == summary.FrameSize)
        {
            print.Line("A full survey has no sampling error.");
        }
        else if (plan.Errors.All(error => error.YearsJudged == 0))
        {
            print.Line($"No past survey has the {summary.Measure.Words} and the coverage to judge the error by.");
        }
        else
        {
            print.Line($"Relative standard error to expect on the {summary.Measure.Words}, judged from past years:");
            print.Rows(["agent", "typical year", "worst year", "years judged"], plan.Errors.Select(error =>
                new object?[] { error.Agent, Percent(error.RelativeError), Percent(error.WorstRelativeError), error.YearsJudged }));
            WriteMargin(print, plan);
        }

        print.Line(Cautions.SamplingAlone);
    }

    private static void WriteMargin(Printer print, FlightPlan plan)
    {
        var summary = plan.Summary;
        if (plan.Errors.Where(error => error.PlannedFor).MaxBy(error => error.RelativeError) is not { RelativeError: { } typical } worst)
        {
            return;
        }

        var example = typical is >= 0.0025 and < 0.4975
            ? $": an estimate of 1,000 {summary.Measure.Unit} would stand for {1000 - (2000 * typical):N0} to {1000 + (2000 * typical):N0}"
            : "";
        print.Line($"For {worst.Agent}, {Percent(typical)} is {Cautions.Margin(typical)}{example}.");
        print.Line(summary.Assurance != PlanSettings.TypicalYear && summary.AssuredError is { } assured
            ? $"In {summary.Assurance:0.#%} of years the error should be at most {Percent(assured)}, {Cautions.Margin(assured)}."
            : "Up to half of all years will be worse than that; --assurance 90% gives the error that holds in nine of ten.");
        if (summary.Design is SamplingDesigns.Recommended or SamplingDesigns.Assisted)
        {
            print.Line("The interval from the flight itself will usually be wider, since it allows for a patch that the lines missed.");
        }
    }

    private static object?[] Row(string label, int lines, double? km, double? hours, double cost) =>
        [label, lines, Round(km, 0), Round(hours, 1), Money(cost)];

    private static double Money(double amount) => Math.Round(amount, Math.Abs(amount) < 100 ? 2 : 0);

    private static double? Round(double? value, int digits) => value is { } known ? Math.Round(known, digits) : null;

    private static string Percent(double? share) => share is null ? "unknown" : $"{share:0.0%}";
}
