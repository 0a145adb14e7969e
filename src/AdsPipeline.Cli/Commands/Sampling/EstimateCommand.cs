using System.CommandLine;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.SurveyDesign.Estimation;

namespace AdsPipeline.Cli.Commands.Sampling;

internal sealed class EstimateCommand : ICliCommand
{
    private readonly Argument<string> planPath = new("PLAN") { Description = "The folder that `adspipe plan` wrote." };
    private readonly Argument<string[]> files = new("FILE") { Description = "The damage mapped on the lines, in any survey format." };
    private readonly Option<string?> table =
        new("--table") { Description = "Damage by transect, in place of survey files.", HelpName = "FILE" };

    private readonly Option<string?> surveyed =
        new("--surveyed") { Description = "Polygons of the area that was flown.", HelpName = "FILE" };

    private readonly Option<string?> crs =
        new("--crs") { Description = "The files' coordinate system, where they state none.", HelpName = "CRS" };

    private readonly Option<string[]> fields =
        new("--field") { Description = "A field that is not recognised unaided.", HelpName = "dca=NAME" };

    private readonly Option<string[]> partlyFlown =
        new("--partly-flown") { Description = "Lines cut short, with the share flown.", HelpName = "ID=50%" };

    private readonly CheckedOption<int> notFlown = new("--not-flown", "ID,ID", new("Planned transects that were not flown."));
    private readonly CheckedOption<int> since =
        SamplingOptions.Year("--since", "The survey to measure change from; by default the latest.");

    private readonly CheckedOption<MissingRows> missing = SamplingOptions.Missing();
    private readonly Option<string?> output = ProjectOptions.OutputOption();
    private readonly FormatOption format = new();

    public Command Build()
    {
        var command = new Command("estimate", "Estimate a year's totals, and their change, from the damage on a plan's lines.")
        {
            planPath, files, table, notFlown, partlyFlown, surveyed, since, crs, fields, missing, output, format,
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
        var path = parsed.GetRequiredValue(planPath);
        var plan = PlanFolder.Load(path);
        var flown = Read(parsed, plan).WithShares(plan, StatedShares(parsed));
        var results = (parsed.GetValue(output) is null ? PlanFolder.Around(path) : null)
            ?? ProjectOptions.ResultsFolder(parsed.GetValue(output));
        var (totals, outOfDate) = new EstimateStore(results, cancellation).Estimate(plan, flown, since.Value(parsed));

        SamplingOptions.Note(
            parsed, outOfDate.Select(year => $"The change stored for {year} was measured from this year. Estimate {year} again."));
        if (parsed.GetValue(format) is not RowFormat.Table and var chosen)
        {
            SamplingOptions.Note(parsed, flown.Assumptions);
            SamplingOptions.Print(parsed.InvocationConfiguration.Output, chosen, totals);
            return;
        }

        EstimatePrintout.Write(parsed.InvocationConfiguration.Output, plan, totals, flown.Assumptions, results);
    }

    private FlownSurvey Read(ParseResult parsed, FlightPlan plan)
    {
        var (surveys, values) = (parsed.GetValue(files) ?? [], parsed.GetValue(table));
        if (Array.Find(surveys, file => file.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
        {
            var options = parsed.CommandResult.Command.Options.Select(option => option.Name);
            throw new InputException($"Unknown option '{unknown}'. {Names.Suggest(unknown, options)}");
        }

        if ((surveys.Length > 0) == (values is not null) || (values is not null && parsed.GetValue(surveyed) is not null))
        {
            throw new InputException(
                "Give the damage either as survey files after the plan, with any --surveyed, or as a table with --table.");
        }

        if (values is not null)
        {
            return FlownSurvey.FromTable(plan, values, missing.Value(parsed) ?? default);
        }

        var (overlay, source) = (new SurveyFileOverlay(plan), Source(parsed));
        Array.ForEach(surveys, file => overlay.Add(file, source, isSurveyed: false));
        if (parsed.GetValue(surveyed) is { } areas)
        {
            overlay.Add(areas, new SurveySource { Crs = source.Crs }, isSurveyed: true);
        }

        return overlay.Measure();
    }

    private SurveySource Source(ParseResult parsed)
    {
        var named = (parsed.GetValue(fields) ?? []).Select(text => Assignment(fields, text)).ToLookup(pair => pair.Key, pair => pair.Value);
        if (named.Select(meaning => meaning.Key).Except(SurveyFields.Meanings).FirstOrDefault() is { } stranger)
        {
            throw new InputException(
                $"--field: '{stranger}' is not a meaning that a field can have. {Names.Suggest(stranger, SurveyFields.Meanings)}");
        }

        return CrsSettings.Problem(parsed.GetValue(crs), forMeasuring: false) is { } problem
            ? throw new InputException($"--crs: {problem}")
            : new SurveySource
            {
                Crs = parsed.GetValue(crs),
                Fields = named.ToDictionary(meaning => meaning.Key, IReadOnlyList<string> (meaning) => [.. meaning]),
            };
    }

    private Dictionary<int, double> StatedShares(ParseResult parsed)
    {
        var ids = new CheckedOption<int>(partlyFlown.Name, "ID", new(""));
        var shares = new CheckedOption<double>(partlyFlown.Name, "SHARE", new("") { Min = 0, Max = 1 });
        var stated = new Dictionary<int, double>();
        foreach (var (id, share) in (CommaList.Of(parsed, partlyFlown) ?? []).Select(text => Assignment(partlyFlown, text)))
        {
            stated[ids.Read(id)] = shares.Read(share);
        }

        Array.ForEach(notFlown.List(parsed) ?? [], id => stated[id] = 0);
        return stated;
    }
}
