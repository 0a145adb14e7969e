using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>The sampling frame, then each year's damage on it, then checks across the years.</summary>
internal sealed class TransectsStage : Stage
{
    public const string StageName = "transects", FrameUnit = "frame";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [FrameStage.StageName];

    public override IReadOnlyList<string> Uses => [ForestStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(RegionSettings)];

    public override IReadOnlyList<Type> Tables =>
    [
        typeof(Transect), typeof(Region), typeof(TransectDamage), typeof(DamageTotal), typeof(AffectedChange),
        typeof(DamageByCause), typeof(DamageByHost), typeof(DamageByForestType), typeof(TransectForestType),
        typeof(DamageByRegion), typeof(DamageBySeverity), typeof(SurveyEdition), typeof(DamageRevision),
    ];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanYears, PlanChecks];

    public override MemoryNeed UnitMemory(PlanContext plan) => OverlayMemory.Of(plan.Surveys());

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (frame, forest, regions) = (plan.Frame(), plan.Forest(), plan.File(plan.Config.Find<RegionSettings>()));
        var strata = plan.Config.Get<SamplingSettings>().Strata;
        yield return new WorkUnit(FrameUnit, unit => TransectFrame.Write(unit, frame, forest, strata, regions))
            .Reads(frame, forest, regions).With("sampling.strata", strata).With("regions", regions?.Settings);
    }

    /// <summary>Records a year whose survey is new or has changed, and by how much a change moved its footprints.</summary>
    public override void BeforePublish(Database database, PlanContext plan, int runId)
    {
        var published = database.Rows<SurveyEdition>("QUALIFY run_id = max(run_id) OVER (PARTITION BY year)")
            .ToDictionary(edition => edition.Year);
        var changed = plan.Surveys().Where(survey => published.GetValueOrDefault(survey.Year)?.Fingerprint != survey.Hash).ToList();
        database.Append(changed.Select(survey => new SurveyEdition(runId, survey.Year, survey.Hash, survey.Facts.Features)));
        foreach (var survey in changed.Where(survey => published.ContainsKey(survey.Year)))
        {
            var before = database.Query("SELECT agent, footprint_ha FROM damage_total WHERE year = ?", survey.Year).Rows
                .ToDictionary(row => (string)row[0]!, row => (double)row[1]!);
            database.Append(
                from now in plan.Result(StageName, survey.Year).Rows<DamageTotal>()
                where before.ContainsKey(now.Agent)
                select new DamageRevision(
                    runId, now.Year, now.Agent, before[now.Agent], now.FootprintHa, now.FootprintHa - before[now.Agent]));
        }
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var latest = plan.TransectYears()[^1].Rows<DamageTotal>()[0];
        yield return $"Damage in {latest.Year}: {latest.FootprintHa:N0} ha, "
            + $"of which {latest.InFrameHa:N0} ha on the frame's {plan.FrameIds().Length:N0} transects.";
        if (latest.AffectedHa > 0)
        {
            yield return $"Weighted by its percent affected, the year's damage is {latest.AffectedHa:N0} ha"
                + (latest.UnratedHa >= 1 ? $", without the {latest.UnratedHa:N0} ha that are not rated." : ".");
        }
    }

    private static IEnumerable<WorkUnit> PlanYears(PlanContext plan)
    {
        var frame = plan.Frame();
        var transects = plan.Transects();
        var ids = plan.FrameIds();
        var codes = plan.Config.Codes();
        var ownRegions = plan.Config.Find<RegionSettings>() is not null;
        void Write(SurveyYear survey, UnitContext unit) =>
            new YearOverlay(survey, frame, ids, ownRegions ? transects.Rows<Region>() : null, codes, unit).Write(plan.Config.Agents);
        return plan.Surveys().Select(survey => new WorkUnit(survey.Year, unit => Write(survey, unit))
            .Reads(survey, frame, transects.Only<Region>())
            .With("transects in the frame", (ids, ownRegions))
            .With("agents", plan.Config.Agents)
            .With("names", codes.NamesHash));
    }

    private static IEnumerable<WorkUnit> PlanChecks(PlanContext plan)
    {
        void Work(UnitContext unit)
        {
            var totals = plan.Rows<DamageTotal>();
            unit.Write(AffectedChanges.Of(totals));
            DataChecks.AcrossYears(totals).ToList().ForEach(unit.Warn);
        }

        yield return new WorkUnit("checks", Work) { IsTrivial = true }
            .Reads(plan.TransectYears().Select(year => year.Only<DamageTotal>()));
    }
}

internal static class TransectResults
{
    /// <summary>The unit that holds the <see cref="Transect"/> and <see cref="Region"/> rows.</summary>
    public static UnitResult Transects(this PlanContext plan) => plan.Result(TransectsStage.StageName, TransectsStage.FrameUnit);

    /// <summary>The transects in the frame, ascending.</summary>
    public static int[] FrameIds(this PlanContext plan) => plan.Transects().Get<int[]>(TransectFrame.IdsValue);

    /// <summary>Each year's unit, earliest first. Its <see cref="TransectDamage"/> rows are by agent, then transect.</summary>
    public static List<UnitResult> TransectYears(this PlanContext plan) =>
        [.. plan.Results(TransectsStage.StageName).Where(result => result.Year is not null)];

    /// <summary>Each year's damage, ready to be overlaid, earliest first.</summary>
    public static List<YearShapes> ShapeYears(this PlanContext plan) =>
        plan.TransectYears().ConvertAll(result => new YearShapes(result));
}
