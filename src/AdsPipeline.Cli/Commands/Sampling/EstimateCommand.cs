using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.SurveyDesign.Estimation;

namespace AdsPipeline.Cli.Commands.Sampling;

internal sealed class EstimateCommand : ICliCommand
{
    private readonly Argument<string> planPath = new("PLAN") { Description = "The folder that `adspipe plan` wrote." };
    private readonly Argument<string[]> files = new("FILE") { Description = "The damage mapped on the lines, in any survey format." };
    private readonly TextFlag table = new("--table", "FILE", "Damage by transect, in place of survey files.");
    private readonly TextFlag surveyed = new("--surveyed", "FILE", "Polygons of the area that was flown.");
    private readonly TextFlag crs = CommonFlags.Crs();
    private readonly TextFlag fields = new("--field", "dca=NAME", "A field that is not recognised unaided.");
    private readonly TextFlag partlyFlown = new("--partly-flown", "ID=50%", "Lines cut short, with the share flown.");
    private readonly Flag<int> notFlown = new("--not-flown", "ID,ID", new("Planned transects that were not flown."));
    private readonly Flag<int> since = CommonFlags.Year("--since", "The survey to measure change from; by default the latest.");
    private readonly Flag<MissingRows> missing = CommonFlags.Missing();
    private readonly Flag<DamageMeasure> measure =
        new("--measure", "footprint_ha|affected_ha|trees", new("What to estimate; by default what the plan measured."));

    private readonly TextFlag output = CommonFlags.Output();

    public Command Build()
    {
        var command = new Command("estimate", "Estimate a year's totals, and their change, from the damage on a plan's lines.")
        {
            planPath, files, table, notFlown, partlyFlown, surveyed, since, measure, crs, fields, missing, output, new FormatOption(),
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;
    }

    private static (string Key, string Value) Assignment(Option option, string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value]
            ? (key, value)
            : throw new InputException($"{option.Name}: write it as {option.HelpName}, not '{text}'.");

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var print = new Printer(parsed);
        var path = parsed.GetRequiredValue(planPath);
        var plan = PlanFolder.Load(path);
        var flown = Read(parsed, plan).WithShares(plan, StatedShares(parsed));
        var results = (output.Value(parsed) is null ? PlanFolder.Around(path) : null)
            ?? ProjectOptions.ResultsFolder(output.Value(parsed));
        var (estimate, outOfDate) = new EstimateStore(results, cancellation).Estimate(plan, flown, since.Value(parsed));

        print.Notes(outOfDate.Select(year => $"The change stored for {year} was measured from this year. Estimate {year} again."));
        estimate.Warnings.ForEach(print.Warn);
        if (print.Format == RowFormat.Table)
        {
            EstimatePrintout.Write(print, plan, estimate, results);
            return;
        }

        print.Notes([.. estimate.Notes, Cautions.SamplingAlone]);
        if (flown.Measure == DamageMeasure.FootprintHa)
        {
            print.Rows(estimate.Totals.Select(row => row.AsFootprint(plan.Summary.FrameSize)));
        }
        else
        {
            print.Rows(estimate.Totals);
        }
    }

    private FlownSurvey Read(ParseResult parsed, FlightPlan plan)
    {
        var surveys = parsed.GetValue(files) ?? [];
        var values = table.Value(parsed);
        if (Array.Find(surveys, file => file.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
        {
            var options = parsed.CommandResult.Command.Options.Select(option => option.Name);
            throw new InputException($"Unknown option '{unknown}'. {Names.Suggest(unknown, options)}");
        }

        if ((surveys.Length > 0) == (values is not null) || (values is not null && surveyed.Value(parsed) is not null))
        {
            throw new InputException(
                "Give the damage either as survey files after the plan, with any --surveyed, or as a table with --table.");
        }

        if (values is not null)
        {
            return FlownSurvey.FromTable(plan, values, missing.Value(parsed) ?? default, measure.Value(parsed));
        }

        var overlay = new SurveyFileOverlay(plan);
        var source = Source(parsed);
        Array.ForEach(surveys, file => overlay.Add(file, source, isSurveyed: false));
        if (surveyed.Value(parsed) is { } areas)
        {
            overlay.Add(areas, new SurveySource { Crs = source.Crs }, isSurveyed: true);
        }

        return overlay.Measure(measure.Value(parsed) ?? plan.Data.Measure);
    }

    private SurveySource Source(ParseResult parsed)
    {
        var named = (parsed.GetValue(fields) ?? []).Select(text => Assignment(fields, text)).ToLookup(pair => pair.Key, pair => pair.Value);
        if (named.Select(meaning => meaning.Key).Except(SurveyFields.Meanings).FirstOrDefault() is { } stranger)
        {
            throw new InputException(
                $"--field: '{stranger}' is not a meaning that a field can have. {Names.Suggest(stranger, SurveyFields.Meanings)}");
        }

        return CrsSettings.Problem(crs.Value(parsed), forMeasuring: false) is { } problem
            ? throw new InputException($"--crs: {problem}")
            : new SurveySource
            {
                Crs = crs.Value(parsed),
                Fields = named.ToDictionary(meaning => meaning.Key, IReadOnlyList<string> (meaning) => [.. meaning]),
            };
    }

    private Dictionary<int, double> StatedShares(ParseResult parsed)
    {
        var ids = new Flag<int>(partlyFlown.Name, "ID", new(""));
        var shares = new Flag<double>(partlyFlown.Name, "SHARE", new("") { Min = 0, Max = 1 });
        var stated = new Dictionary<int, double>();
        foreach (var (id, share) in partlyFlown.List(parsed).Select(text => Assignment(partlyFlown, text)))
        {
            stated[(int)ids.Read(id)] = (double)shares.Read(share);
        }

        Array.ForEach(notFlown.List(parsed), id => stated[id] = 0);
        return stated;
    }
}
