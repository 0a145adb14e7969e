using System.CommandLine;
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

    private readonly CheckedOption<int> size = new("--size", "N", new("The number of lines to fly."));
    private readonly CheckedOption<double> budget = new("--budget", "COST", typeof(PlanSettings), nameof(PlanSettings.Budget));
    private readonly CheckedOption<double> targetError =
        new("--target-error", "10%", typeof(PlanSettings), nameof(PlanSettings.TargetError));

    private readonly CheckedOption<double> speed = new("--speed-kmh", "KMH", typeof(PlanSettings), nameof(PlanSettings.SpeedKmh));
    private readonly CheckedOption<double> costPerHour =
        new("--cost-per-hour", "COST", typeof(PlanSettings), nameof(PlanSettings.CostPerHour));

    private readonly CheckedOption<double> transectCost = SamplingOptions.TransectCost();
    private readonly CheckedOption<int> year =
        SamplingOptions.Year("--year", "The year to be flown; by default the next. Only earlier years are used.");

    private readonly CheckedOption<int> strata = SamplingOptions.Strata();
    private readonly CheckedOption<long> seed = SamplingOptions.Seed();
    private readonly CheckedOption<MissingRows> missing = SamplingOptions.Missing();
    private readonly CheckedOption<double> keepShare =
        new("--keep-share", "50%", new("The share of the lines that come from --keep; half by default.") { Positive = true, Max = 1 });

    private readonly Option<string[]> agents =
        new("--agents") { Description = "The agents that matter; by default `all`.", HelpName = "a,b" };

    private readonly Option<string?> design =
        new("--design") { Description = "The sampling design; recommended by default.", HelpName = "NAME" };

    private readonly Option<string?> keep =
        new("--keep") { Description = "An earlier plan, some of whose lines are flown again.", HelpName = "PLAN" };

    private readonly Option<string?> table =
        new("--table") { Description = "Past damage by transect, in place of a run's results.", HelpName = "FILE" };

    private readonly Option<string?> to =
        new("--to") { Description = "Where to write the plan; OUT/plans/YEAR by default.", HelpName = "DIR" };

    private readonly FormatOption format = new();

    public Command Build()
    {
        var command = new Command("plan", "Draw next year's transects, from a sample size, a budget or a target error.")
        {
            size, budget, targetError, agents, year, design, keep, keepShare, costPerHour, transectCost, speed, strata, seed, table,
            missing, to, format,
        };
        var project = new ProjectOptions(command);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, project, cancellation), cancellation));
        return command;
    }

    private void Run(ParseResult parsed, ProjectOptions project, CancellationToken cancellation)
    {
        // Without a configuration file, the results' own record of their settings serves.
        var hasConfig = parsed.GetValue<string?>("CONFIG") is not null || parsed.GetValue<string[]>("--set") is { Length: > 0 }
            || (File.Exists(PipelineConfig.DefaultFile) && parsed.GetValue<string?>("--output") is null && parsed.GetValue(table) is null);
        var run = hasConfig ? project.Request(parsed) : null;
        var output = run?.Output ?? ProjectOptions.ResultsFolder(parsed.GetValue<string?>("--output"));
        var (data, request) = parsed.GetValue(table) is { } path
            ? FromTable(parsed, path, run)
            : FromResults(parsed, output, run, cancellation);

        var plan = new Planner(data, request).Plan();
        var folder = Path.GetFullPath(parsed.GetValue(to) ?? PlanFolder.OfPlan(output, request.Year));
        var (written, movedTo) = new PlanFiles(plan).Write(folder);
        SamplingOptions.Note(parsed, movedTo is null ? [] : [$"The plan that was there before is now in {movedTo}."]);
        PlanPrintout.Write(parsed.InvocationConfiguration.Output, parsed.GetValue(format), plan, folder, written);
    }

    private (PlanningData, PlanRequest) FromResults(
        ParseResult parsed, OutputFolder output, RunRequest? run, CancellationToken cancellation)
    {
        var published = new PublishedProject(output, run?.LockWait, cancellation);
        var request = WithOptions(parsed, new PlanRequest(
            PlanFolder.NextYear(output, published.LatestYear), run?.Config.Seed ?? published.Seed,
            run?.Config.Get<PlanSettings>() ?? published.Plan, run?.Config.Get<SamplingSettings>() ?? published.Sampling));
        return (published.Data(request.Sampling), request);
    }

    private (PlanningData, PlanRequest) FromTable(ParseResult parsed, string path, RunRequest? run)
    {
        var values = new TransectTable(path);
        var next = year.Value(parsed) ?? (values.Years[^1] != TransectTable.NoYear
            ? values.Years[^1] + 1
            : throw new InputException($"{path}: has no year column, so name the year to be flown with --year."));
        var request = WithOptions(parsed, new PlanRequest(
            next, run?.Config.Seed ?? 1, run?.Config.Get<PlanSettings>() ?? new(), run?.Config.Get<SamplingSettings>() ?? new()));
        var frame = values.Frame();
        var years = values.Years.Where(past => past < next).Select(past => values.Series(past, frame.Ids, missing.Value(parsed) ?? default))
            .Select(past => past.Year == TransectTable.NoYear ? past with { Year = next - 1 } : past).ToList();
        SamplingOptions.Note(parsed, values.Assumptions);
        SamplingOptions.Note(
            parsed, values.Years is [TransectTable.NoYear] ? [$"{path} has no year column, and is taken to be {next - 1}."] : []);
        return (new PlanningData(frame, values.Agents, years.FindAll(past => past.IsHistory()), []), request);
    }

    private PlanRequest WithOptions(ParseResult parsed, PlanRequest request)
    {
        if (keepShare.Value(parsed) is not null && parsed.GetValue(keep) is null)
        {
            throw new InputException("--keep-share: needs the earlier plan. Name it with --keep.");
        }

        // One way of choosing the size, or of pricing, on the command line replaces all of those in the configuration.
        var asked = (Size: size.Value(parsed), Budget: budget.Value(parsed), Error: targetError.Value(parsed));
        var (settings, hourly) = (request.Settings, costPerHour.Value(parsed));
        settings = asked is (null, null, null)
            ? settings
            : settings with { Size = asked.Size, Budget = asked.Budget, TargetError = asked.Error };
        return new PlanRequest(
            year.Value(parsed) ?? request.Year,
            seed.Value(parsed) ?? request.Seed,
            SamplingOptions.Checked(settings with
            {
                Agents = CommaList.Of(parsed, agents) ?? settings.Agents,
                Design = parsed.GetValue(design) ?? settings.Design,
                SpeedKmh = speed.Value(parsed) ?? settings.SpeedKmh,
                CostPerHour = hourly ?? settings.CostPerHour,
            }),
            request.Sampling with
            {
                Strata = strata.Value(parsed) ?? request.Sampling.Strata,
                TransectCost = transectCost.Value(parsed) ?? (hourly is null ? request.Sampling.TransectCost : null),
            })
        {
            Keep = parsed.GetValue(keep) is { } earlier ? (PlanFolder.Load(earlier), keepShare.Value(parsed) ?? DefaultKeptShare) : null,
        };
    }
}
