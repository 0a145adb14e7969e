using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Model.Areas;

/// <summary>Estimates of what overlaying the largest year holds in memory.</summary>
internal static class OverlayMemory
{
    private const string Remedy = "read fewer features, with a `filter` under `damage`";

    // Its row and shape, with about 25 vertices, as read, as flat arrays, and in the strips' axes.
    private const double BytesForAFeature = 2500;

    // For each byte of a stored year.
    private const double Unpacked = 1.5;

    // As read, in a grid's or the zones' terms, and the edges of the clusters being swept.
    private const double CopiesOfTheShapes = 3;

    public static MemoryNeed Of(IEnumerable<SurveyYear> surveys) =>
        new(BytesForAFeature * surveys.Select(survey => survey.Facts.Features).DefaultIfEmpty().Max(), Remedy);

    public static MemoryNeed Of(IEnumerable<YearShapes> years) =>
        new(CopiesOfTheShapes * Unpacked * years.Select(year => year.Bytes).DefaultIfEmpty().Max(), Remedy);

    /// <summary>With one band of the earlier years.</summary>
    public static MemoryNeed OfHistory(IReadOnlyList<YearShapes> years) =>
        new(Of(years).Bytes + (Unpacked * Math.Min(HistoryStep.UsualBandBytes, years.Sum(year => year.Bytes))), Remedy);
}
