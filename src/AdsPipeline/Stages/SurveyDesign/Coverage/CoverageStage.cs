using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.SurveyDesign.Coverage;

[Table("survey_coverage", "Whether each year's survey covered the frame. Only a census's damage_total is the whole year's damage.")]
internal sealed record SurveyCoverage(
    int Year,
    [Column("census; partial, if some transects were not flown; or sample, whose totals are in survey_estimate.")] SurveyKind Kind,
    [Column("Transects in the frame.")] int Transects,
    [Column("Those that were flown, wholly or in part; NULL for a sample without surveyed areas.")] int? TransectsFlown,
    [Column("Whether designs and plans learn from this year: it is no sample, and at least half was flown.")] bool IsHistory);

/// <summary>Decides whether each year is a census, so that a sample is neither taken for the truth nor learned from.</summary>
internal sealed class CoverageStage : Stage
{
    public const string StageName = "coverage", SeriesFile = "series.json", CoverageValue = "coverage";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [TransectsStage.StageName];

    public override IReadOnlyList<Type> Tables => [typeof(SurveyCoverage)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (settings, plans, ids) = (plan.Config.Get<SamplingSettings>(), PlanFolder.PlannedWeights(plan.Output), plan.FrameIds());
        return plan.TransectYears().Select(overlay =>
        {
            var evidence = SampleEvidence.Of(overlay.Year!.Value, settings, plans);
            void Work(UnitContext unit) =>
                Write(unit, evidence.Apply(YearSeries.Of(overlay.Rows<TransectDamage>()), ids), ids.Length, evidence);
            return new WorkUnit(overlay.Year.Value, Work) { IsTrivial = true }
                .Reads(overlay.Only<TransectDamage>()).With("the year's flight plans", evidence);
        });
    }

    private static void Write(UnitContext unit, YearSeries year, int frameSize, SampleEvidence evidence)
    {
        var flown = year.FlownRanks().Length;
        var looksWhole = year.Kind == SurveyKind.Sample && flown == frameSize;
        var coverage = new SurveyCoverage(year.Year, year.Kind, frameSize, looksWhole ? null : flown, year.IsHistory());
        unit.Write([coverage]);
        unit.Set(CoverageValue, coverage);
        Json.Save(unit.File(SeriesFile), year);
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

/// <summary>One year's series, as an input of later units.</summary>
internal sealed class CoveredYear(UnitResult result) : IUnitInput
{
    private readonly IUnitInput series = result.Only(CoverageStage.SeriesFile);

    public int Year => result.Year!.Value;

    public bool IsHistory { get; } = result.Get<SurveyCoverage>(CoverageStage.CoverageValue).IsHistory;

    public string Label => $"the {Year} transect values";

    public string Hash => series.Hash;

    public bool IsStale => series.IsStale;

    public YearSeries Series() => Json.Read<YearSeries>(File.ReadAllText(result.File(CoverageStage.SeriesFile)!));
}

internal static class CoverageResults
{
    /// <summary>Earliest first.</summary>
    public static List<CoveredYear> CoveredYears(this PlanContext plan) =>
        [.. plan.Results(CoverageStage.StageName).Select(result => new CoveredYear(result))];
}
