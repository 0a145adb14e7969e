using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Planning;

namespace AdsPipeline.Cli.Commands.Sampling;

internal sealed class PlanCommand : ICliCommand
{
    private const double DefaultKeptShare = 0.5;

    private readonly Command command = new("plan", "Draw next year's transects, from a sample size, a budget or a target error.");
    private readonly Flag<int> year = CommonFlags.Year("--year", "The year to be flown; by default the next. Only earlier years are used.");
    private readonly Flag<long> seed = CommonFlags.Seed();
    private readonly Flag<MissingRows> missing = CommonFlags.Missing();
    private readonly TextFlag keep = new("--keep", "PLAN", "An earlier plan, some of whose lines are flown again.");
    private readonly Flag<double> keepShare =
        new("--keep-share", "50%", new("The share of the lines that come from --keep; half by default.") { Positive = true, Max = 1 });

    private readonly TextFlag table = new("--table", "FILE", "Past damage by transect, in place of a run's results.");
    private readonly TextFlag to = CommonFlags.To("DIR", "Where to write the plan; OUT/plans/YEAR by default.");
    private readonly SettingOptions<PlanSettings> planOptions;
    private readonly SettingOptions<SamplingSettings> samplingOptions;

    public PlanCommand()
    {
        planOptions = new(command, "size", "budget", "target_error", "assurance", "agents", "design", "trim", "cost_per_hour", "speed_kmh");
        samplingOptions = new(command, "measure", "transect_cost", "strata");
    }

    public Command Build()
    {
        Option[] others = [year, keep, keepShare, seed, table, missing, to, new FormatOption()];
        Array.ForEach(others, command.Add);
        var project = new ProjectOptions(command);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, project, cancellation), cancellation));
        return command;
    }

    private void Run(ParseResult parsed, ProjectOptions project, CancellationToken cancellation)
    {
        var print = new Printer(parsed);

        // Without a configuration file, the results' own record of their settings serves.
        var namesNothing = project.Output(parsed) is null && !table.IsGiven(parsed);
        var hasConfig = project.NamesConfig(parsed) || (namesNothing && File.Exists(PipelineConfig.DefaultFile));
        var run = hasConfig ? project.Request(parsed) : null;
        var output = run?.Output ?? ProjectOptions.ResultsFolder(project.Output(parsed));
        var planner = table.Value(parsed) is { } path
            ? FromTable(parsed, path, run)
            : FromResults(parsed, output, run, cancellation);

        var plan = planner.Plan();
        var folder = Path.GetFullPath(to.Value(parsed) ?? PlanFolder.OfPlan(output, plan.Summary.Year));
        var (written, movedTo) = new PlanFiles(plan).Write(folder);
        print.Notes(movedTo is null ? [] : [$"The plan that was there before is now in {movedTo}."]);
        foreach (var warning in plan.Warnings)
        {
            print.Warn(warning);
        }

        PlanPrintout.Write(print, plan, folder, written);
    }

    private Planner FromResults(
        ParseResult parsed, OutputFolder output, RunRequest? run, CancellationToken cancellation)
    {
        var published = new PublishedProject(output, run?.LockWait, cancellation);
        var request = WithOptions(parsed, new PlanRequest(
            PlanFolder.NextYear(output, published.LatestYear), run?.Config.Seed ?? published.Seed,
            run?.Config.Get<PlanSettings>() ?? published.Plan, run?.Config.Get<SamplingSettings>() ?? published.Sampling));
        return new Planner(published.Data(request.Sampling, run?.Config.Folder), request, published.Ends);
    }

    private Planner FromTable(ParseResult parsed, string path, RunRequest? run)
    {
        var request = WithOptions(parsed, new PlanRequest(
            TransectTable.NoYear, run?.Config.Seed ?? CommonFlags.DefaultSeed,
            run?.Config.Get<PlanSettings>() ?? new(), run?.Config.Get<SamplingSettings>() ?? new()));
        var values = new TransectTable(path, request.Sampling.Measure);
        var isUndated = values.Years is [TransectTable.NoYear];
        if (isUndated && year.Value(parsed) is null)
        {
            throw new InputException($"{path}: has no year column, so name the year to be flown with --year.");
        }

        var next = year.Value(parsed) ?? (values.SurveyYears is [.., var latest] ? latest + 1 : values.Years[0]);
        var frame = values.Frame();
        var years = values.SurveyYears.Where(past => past < next)
            .Select(past => values.Series(past, frame.Ids, missing.Value(parsed) ?? default))
            .Select(past => isUndated ? past with { Year = next - 1 } : past)
            .Where(past => past.FlownShare > 0)
            .ToList();

        // An undated table's auxiliary values are those of its damage, if it has any, and else of the year to be flown.
        var undatedYear = years.Count > 0 ? next - 1 : next;
        var auxiliary = values.Auxiliary(frame).ConvertAll(known => isUndated ? known with { Year = undatedYear } : known);
        var print = new Printer(parsed);
        print.Notes(values.Assumptions);
        print.Notes(isUndated ? [$"{path} has no year column, and is taken to be {undatedYear}."] : []);
        return new Planner(
            new PlanningData(frame, values.Agents, years, []) { Measure = values.Measure, Auxiliary = auxiliary },
            request with { Year = next });
    }

    private PlanRequest WithOptions(ParseResult parsed, PlanRequest request)
    {
        if (keepShare.Value(parsed) is not null && keep.Value(parsed) is null)
        {
            throw new InputException("--keep-share: needs the earlier plan. Name it with --keep.");
        }

        // One way of choosing the size, or of pricing, on the command line replaces all of those in the configuration.
        var settings = request.Settings with { };
        string[] waysToSize = ["size", "budget", "target_error"];
        if (waysToSize.Any(key => planOptions.IsGiven(parsed, key)))
        {
            settings = settings with { Size = null, Budget = null, TargetError = null };
        }

        var isHourly = planOptions.IsGiven(parsed, "cost_per_hour");
        var sampling = request.Sampling with { TransectCost = isHourly ? null : request.Sampling.TransectCost };
        return new PlanRequest(
            year.Value(parsed) ?? request.Year,
            seed.Value(parsed) ?? request.Seed,
            planOptions.Read(parsed, settings),
            samplingOptions.Read(parsed, sampling))
        {
            Keep = keep.Value(parsed) is { } earlier ? (PlanFolder.Load(earlier), keepShare.Value(parsed) ?? DefaultKeptShare) : null,
        };
    }
}
