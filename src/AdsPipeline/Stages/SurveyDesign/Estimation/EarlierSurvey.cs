using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>What `estimate` has stored of other years, on one frame and in one measure.</summary>
internal sealed record StoredEstimates(IReadOnlyList<SurveyTotal> Totals, IReadOnlyList<SurveyTotalLine> Lines)
{
    public static StoredEstimates None { get; } = new([], []);
}

/// <summary>One agent's total in an earlier year. A limit or an error that is unknown is null.</summary>
internal sealed record EarlierTotal(double Total, double? StandardError, double Lower, double? Upper, double UnmeasuredShare);

/// <summary>A survey that change can be measured from: one in the project's data, or an estimated sample.</summary>
internal sealed class EarlierSurvey
{
    private readonly PlanningData data;
    private readonly YearSeries? mapped;
    private readonly StoredEstimates sample = StoredEstimates.None;

    public EarlierSurvey(YearSeries survey, PlanningData data)
    {
        this.data = data;
        mapped = survey;
        Year = survey.Year;
        Kind = survey.Kind;
        Covered = SurveyedGround.Of(survey, data.Frame.Ids.Length);
    }

    public EarlierSurvey(int year, StoredEstimates stored, PlanningData data)
    {
        this.data = data;
        sample = new([.. stored.Totals.Where(row => row.Year == year)], [.. stored.Lines.Where(row => row.Year == year)]);
        Year = year;
        Kind = SurveyKind.Sample;
        Covered = SurveyedGround.Of(LinesOf(sample.Totals[0].Agent), data.Frame);
    }

    public int Year { get; }

    public SurveyKind Kind { get; }

    /// <summary>By rank, the transects that it can speak for.</summary>
    public bool[] Covered { get; }

    /// <summary>In frame order; none unless it is a sample.</summary>
    public List<SurveyTotalLine> LinesOf(string agent) =>
        [.. sample.Lines.Where(line => line.Agent == agent).OrderBy(line => line.TransectId)];

    /// <summary>How many of a sample's flown lines lie on these transects; null unless it is a sample.</summary>
    public int? LinesWithin(bool[] within) => mapped is not null
        ? null
        : LinesOf(sample.Totals[0].Agent).Count(line => line.FlownShare > 0 && within[data.Frame.RankOf(line.TransectId)]);

    /// <summary>Null if the survey does not have the agent.</summary>
    public EarlierTotal? Total(string agent, bool[] within)
    {
        if (mapped is not null)
        {
            var known = mapped.Damage.GetValueOrDefault(agent)?.Where((_, rank) => within[rank]).Sum();
            return known is { } exact ? new EarlierTotal(exact, 0, exact, exact, mapped.UnmeasuredShare(agent)) : null;
        }

        if (sample.Totals.FirstOrDefault(row => row.Agent == agent) is not { } stored)
        {
            return null;
        }

        if (!within.Contains(false))
        {
            return new EarlierTotal(stored.Total, stored.StandardError, stored.Lower, stored.Upper, stored.UnmeasuredShare);
        }

        var lines = LinesOf(agent);
        SampledLine Planned(SurveyTotalLine line) =>
            new(data.Frame.RankOf(line.TransectId), line.InclusionProbability, line.Weight,
                Math.Max(0, 1 - (1 / line.Weight)), Kept: false);
        var part = SampleTotals.Within(
            within,
            lines.ConvertAll(Planned),
            [.. lines.Select(line => line.Damage ?? 0)],
            [.. lines.Select(line => line.FlownShare)],
            new DesignInputs(data.Frame.Sizes, Strata: 1) { Estimated = data.History(past => past.Of(agent), data.AllRanks()) });
        return new EarlierTotal(part.Total, part.StandardError, part.Lower, part.Upper, stored.UnmeasuredShare);
    }
}
