using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.SurveyDesign.Coverage;

internal static class CoverageResults
{
    /// <summary>The frame, for use inside a unit that reads the <see cref="Transect"/> rows.</summary>
    public static Lazy<SamplingFrame> SampledFrame(this PlanContext plan)
    {
        var transects = plan.Transects();
        return new Lazy<SamplingFrame>(() => SamplingFrame.Of(transects.Rows<Transect>(), crsWkt: null));
    }

    public static FrameGround Ground(this PlanContext plan) => new(plan.Result(CoverageStage.StageName, FrameGround.UnitName));

    /// <summary>`sampling.measure`, or the one that suits the surveys.</summary>
    public static DamageMeasure Measure(this PlanContext plan) =>
        plan.Config.Get<SamplingSettings>().Measure
        ?? DamageMeasures.Default(Years(plan).Select(year => year.Get<CoveredYear.Facts>(CoveredYear.FactsValue).IsCounted));

    /// <summary>Earliest first.</summary>
    public static List<CoveredYear> CoveredYears(this PlanContext plan)
    {
        var measure = plan.Measure();
        return [.. Years(plan).Select(year => new CoveredYear(year, measure))];
    }

    private static IEnumerable<UnitResult> Years(PlanContext plan) =>
        plan.Results(CoverageStage.StageName).Where(result => result.Year is not null);
}

/// <summary>One year's series, as an input of later units.</summary>
internal sealed class CoveredYear(UnitResult result, DamageMeasure measure) : IUnitInput
{
    public const string FactsValue = "facts";

    private readonly IUnitInput series = result.Only(SeriesFile(measure));
    private readonly Facts facts = result.Get<Facts>(FactsValue);

    public int Year => result.Year!.Value;

    public bool IsSample => facts.Kind == SurveyKind.Sample;

    public bool IsHistory => facts.IsHistory;

    public string Label => $"the {Year} transect values";

    public string Hash => series.Hash;

    public bool IsStale => series.IsStale;

    /// <summary>What a unit that uses the <see cref="DamageBeyondEnds"/> rows also reads.</summary>
    public IUnitInput BeyondEndsInput => result.Only<DamageBeyondEnds>();

    public static string SeriesFile(DamageMeasure measure) => $"series_{Names.Snake($"{measure}")}.json";

    public YearSeries Series() => Json.Read<YearSeries>(File.ReadAllText(result.File(SeriesFile(measure))!));

    public sealed record Facts(SurveyKind Kind, bool IsHistory, bool? IsCounted);
}
