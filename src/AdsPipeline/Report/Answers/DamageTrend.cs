using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Report.Answers;

/// <summary>A row of the dataset `trend`: the view damage_trend, with the new and cumulative area.</summary>
internal sealed record DamageTrend(
    int Year,
    string Agent,
    double FootprintHa,
    double AffectedHa,
    double UnratedHa,
    int Features,
    double? Trees,
    SurveyKind Kind,
    double? FlownShare,
    bool Complete,
    int? PreviousYear,
    double? PreviousHa,
    double? PreviousAffectedHa,
    string? RatingNote,
    bool Comparable,
    double? BothFlownHa,
    double? BothFlownFootprintHa,
    double? BothFlownPreviousHa,
    double? NewHa,
    double? CumulativeHa);
