using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>Reads each survey file, then puts each year together.</summary>
internal sealed class IngestStage : Stage
{
    public const string StageName = "ingest";

    private const string AgentsUnit = "agents";
    private const int LossesShown = 10;

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [FetchStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(CodeSettings)];

    public override IReadOnlyList<Type> Tables =>
    [
        typeof(DamageObservation), typeof(SurveyedArea), typeof(IngestProblem), typeof(IngestLayer),
        typeof(AgentRuleRow),
        typeof(AgentNameRow), typeof(HostNameRow), typeof(DamageTypeNameRow),
    ];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanYears];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var project = plan.Config.Project;
        var codes = plan.Config.Codes();
        var crs = plan.Crs();
        HashSet<string> names = [AgentsUnit];
        WorkUnit Unit(SourceFile file, bool isSurveyed)
        {
            // A file may be listed twice, and must not take the name of a year's unit.
            var name = !file.Name.All(char.IsAsciiDigit) && names.Add(file.Name) ? file.Name : $"{file.Name} ({file.Key})";
            var isOneOfMany = file.Settings.Path.AsSpan().ContainsAny('*', '?');
            return new WorkUnit(name, unit => new SourceIngestion(file, isSurveyed, isOneOfMany, crs, codes, unit).Run())
            { Year = FileYear.Of(file), BringsYears = true }
                .Reads(file).With("crs", crs.Wkt).With("codes", (codes.NamesHash, codes.SeverityHash))
                .With("found by a pattern", isOneOfMany && file.Settings.YearRanges.Count > 0)
                .With("source", (isSurveyed, file.Year, (object)(file.Settings with { Path = null, Url = null, Sha256 = null })));
        }

        return
        [
            .. project.Damage.SelectMany(plan.Files).Select(file => Unit(file, false)),
            .. project.Surveyed.SelectMany(plan.Files).Select(file => Unit(file, true)),
        ];
    }

    public override Georeference Georeference(PlanContext plan)
    {
        var crs = plan.Crs();
        return new(crs.Name, crs.Code, crs.Wkt, crs.ProjJson);
    }

    /// <summary>By now the sources of the other stages have been read too.</summary>
    public override void BeforePublish(Database database, PlanContext plan, int runId) => StopIfStrict(plan);

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var (layers, years) = (plan.Rows<IngestLayer>(), plan.Surveys());
        var span = years is [var only] ? $"{only.Year}" : $"{years.Count} years, {years[0].Year}-{years[^1].Year}";
        var files = layers.DistinctBy(layer => layer.Source).Count();
        var leftOut = plan.Rows<IngestProblem>().Count(problem => problem is { Action: ProblemAction.LeftOut, FeatureId: not null });
        yield return $"Read {layers.Sum(layer => layer.FeaturesRead):N0} features "
            + $"from {files:N0} {(files == 1 ? "file" : "files")} ({span}): "
            + $"{layers.Sum(layer => layer.FeaturesRepaired):N0} repaired, {leftOut:N0} left out.";
    }

    private static void StopIfStrict(PlanContext plan)
    {
        if (plan.Config.Project.Strict && !plan.IsDryRun && plan.Losses() is { Count: > 0 } losses)
        {
            // The tables that these sentences point to are not published.
            var shown = losses.Take(LossesShown).Select(loss => $"\n  {loss.Replace(" See ingest_problem.", "")}");
            var more = losses.Count > LossesShown ? $"\n  And {losses.Count - LossesShown} more." : "";
            throw plan.Config.Error(
                "strict",
                $"records were lost or could not be read, so nothing was published.{string.Concat(shown)}{more}\n"
                + "Mend them, or run with `--set strict=false` and another `--output` to see each in "
                + "ingest_problem.");
        }
    }

    private static WorkUnit PlanAgents(PlanContext plan, List<UnitResult> sources)
    {
        var agents = plan.Config.Agents;
        var codes = plan.Config.Codes();
        var present = CodesInData.Union(sources
            .Where(source => source.Manifest.Values.ContainsKey(SourceIngestion.CodesValue))
            .Select(source => source.Get<CodesInData>(SourceIngestion.CodesValue)));
        return new WorkUnit(AgentsUnit, unit => new CodeRows(codes, present).Write(unit, agents)) { IsTrivial = true }
            .With("agents", agents).With("names", codes.NamesHash).With("codes in the data", present);
    }

    private static IEnumerable<WorkUnit> PlanYears(PlanContext plan)
    {
        StopIfStrict(plan);
        var sources = plan.Results(StageName).Where(result => result.Manifest.Values.ContainsKey(SourceIngestion.YearsValue)).ToList();
        var years = sources.SelectMany(source => source.Get<SourceYears>(SourceIngestion.YearsValue).Damage).Distinct().Order().ToList();
        if (years.Count == 0)
        {
            throw plan.IsDryRun
                ? new NotComputedException("ingest")
                : plan.Config.Error("damage", sources.Count == 0
                    ? "no file was found for any year. Check `url` and `years`, or run without --offline."
                    : "the sources hold no usable damage feature in any year. Check `years` and `filter`, "
                        + "and look at a file with `adspipe inspect`.");
        }

        return years.Select(year => PlanYear(plan, year, sources)).Append(PlanAgents(plan, sources));
    }

    private static WorkUnit PlanYear(PlanContext plan, int year, List<UnitResult> sources)
    {
        var flights = new YearFlights(year, sources, plan.File(plan.Config.Project.StudyArea), plan.Crs());
        IEnumerable<string> Files(UnitResult source) =>
            source.Get<SourceYears>(SourceIngestion.YearsValue).Damage.Contains(year)
                ? flights.Files(source).Append(SourceIngestion.DamageFolder(year))
                : flights.Files(source);
        var inputs = sources.SelectMany(source => Files(source).Select(source.Only)).ToList();
        return new WorkUnit(year, unit => new YearAssembly(year, sources, flights, unit).Run())
            .Reads(inputs).With("order of sources", inputs.Select(input => input.Label))
            .Reads(flights.StandIn).With("study_area", flights.StandIn?.Settings);
    }
}

internal static class IngestResults
{
    /// <summary>The project's CRS. A unit that reads a survey or the frame need not declare it.</summary>
    public static Crs Crs(this PlanContext plan) => plan.Shared("crs", () => ProjectCrs.Choose(plan));

    /// <summary>Every year that has a survey, earliest first.</summary>
    public static IReadOnlyList<SurveyYear> Surveys(this PlanContext plan) => plan.Shared("surveys", () =>
    {
        var results = plan.Results(IngestStage.StageName);
        return results.Where(result => result.Manifest.Values.ContainsKey(SurveyYear.FactsValue))
            .Select(result => new SurveyYear(result, results))
            .ToList();
    });

    /// <summary>The survey that a section's year names, or the latest.</summary>
    public static SurveyYear ChooseSurvey(this PlanContext plan, int? year, string key)
    {
        var surveys = plan.Surveys();
        return surveys.LastOrDefault(survey => year is null || survey.Year == year) ?? throw (plan.IsDryRun
            ? new NotComputedException(IngestStage.StageName)
            : plan.Config.Error(
                key, $"there is no {year} survey. The years are {string.Join(", ", surveys.Select(survey => survey.Year))}."));
    }
}
