using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Project;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.SurveyDesign.Coverage;

[Table("survey_coverage", "Whether each year's survey covered the frame. Only a census's damage_total is the whole year's damage.")]
internal sealed record SurveyCoverage(
    int Year,
    [Column("census, if every transect and 98% of the forest were flown; partial; or sample, whose totals are in survey_estimate.")]
    SurveyKind Kind,
    [Column("Transects in the frame.")] int Transects,
    [Column("Those that were flown, wholly or in part; NULL for a sample without surveyed areas.")] int? TransectsFlown,
    [Column("Whether plans are judged on this year: it is no sample, and at least half of the forest was flown.")] bool IsHistory,
    [Column("The share of the frame's forest that was flown, 0 to 1; NULL where surveyed areas are unknown.")] double? FlownShare = null);

/// <summary>
/// Finds the ground that there is to map and how much of it each year flew, so that neither a sample nor a partly flown
/// year is taken for a census.
/// </summary>
internal sealed class CoverageStage : Stage
{
    public const string StageName = "coverage";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [TransectsStage.StageName];

    public override IReadOnlyList<string> Uses => [ForestStage.StageName];

    public override IReadOnlyList<Type> Tables =>
        [typeof(SurveyCoverage), typeof(TransectCoverage), typeof(TransectEnds), typeof(DamageBeyondEnds)];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanYears];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var study = plan.Frame();
        var forest = plan.Forest();
        var frame = plan.SampledFrame();
        yield return new WorkUnit(FrameGround.UnitName, unit => FrameGround.Write(unit, study, forest, frame.Value))
            .Reads(study, forest, plan.Transects().Only<Transect>());
    }

    private static IEnumerable<WorkUnit> PlanYears(PlanContext plan)
    {
        var settings = plan.Config.Get<SamplingSettings>();
        var plans = PlanFolder.PlannedWeights(plan.Output);
        var frame = plan.SampledFrame();
        var ground = plan.Ground();
        var outer = new Lazy<OuterDamage>(() => new OuterDamage(frame.Value, ground.Ends()));
        var overlays = plan.TransectYears().ToDictionary(overlay => overlay.Year!.Value);
        return plan.Surveys().Where(survey => overlays.ContainsKey(survey.Year)).Select(survey =>
        {
            var overlay = overlays[survey.Year];
            var evidence = SampleEvidence.Of(survey.Year, settings, plans);
            void Work(UnitContext unit)
            {
                var rows = overlay.Rows<TransectDamage>();
                double[] areaShares = [.. rows.Take(frame.Value.Ids.Length).Select(row => row.SurveyedShare ?? 1)];
                Write(unit, rows, ground.FlownShares(survey, frame.Value, areaShares), frame.Value, evidence);
                unit.Write(outer.Value.Of(survey, plan.Config.Agents));
            }

            return new WorkUnit(survey.Year, Work)
                .Reads(survey, overlay.Only<TransectDamage>(), ground, plan.Transects().Only<Transect>())
                .With("agents", plan.Config.Agents)
                .With("the year's flight plans", evidence);
        });
    }

    private static void Write(
        UnitContext unit, List<TransectDamage> rows, double[] flownShares, SamplingFrame frame, SampleEvidence evidence)
    {
        var year = evidence.Classify(rows, flownShares, frame);
        foreach (var measure in Enum.GetValues<DamageMeasure>())
        {
            var series = YearSeries.Of(rows, measure, flownShares, frame.Sizes) with { Kind = year.Kind };
            File.WriteAllText(unit.File(CoveredYear.SeriesFile(measure)), Json.Write(series));
        }

        var flown = year.FlownRanks().Length;
        var looksWhole = year.Kind == SurveyKind.Sample && flown == frame.Ids.Length;
        var knownShare = rows[0].SurveyedShare is null ? null : year.FlownShare;
        var coverage = new SurveyCoverage(year.Year, year.Kind, frame.Ids.Length, looksWhole ? null : flown, year.IsHistory(), knownShare);
        unit.Write([coverage]);
        unit.Write(frame.Ids.Zip(flownShares, (id, share) => new TransectCoverage(year.Year, id, share)));
        unit.Set(CoveredYear.FactsValue, new CoveredYear.Facts(year.Kind, year.IsHistory(), DamageMeasures.IsCounted(rows)));
        if (year.Kind == SurveyKind.Sample)
        {
            unit.Warn(
                $"{year.Year} is a sample, not a census, so its damage_total is only what was seen; `adspipe estimate` gives its totals."
                + (looksWhole ? $" Its unflown lines look undamaged until `surveyed` lists OUT/{PlanFolder.FlownAreas(year.Year)}." : "")
                + (evidence.IsSample is null ? " (It was known by its plan. If all was flown, list it in sampling.census_years.)" : ""));
        }
        else if (evidence.Doubts(year))
        {
            unit.Warn(
                $"{year.Year} counts as a census, but no two neighbouring transects have damage, as if only some lines were flown. "
                + "List it in sampling.sampled_years or sampling.census_years.");
        }
    }
}
