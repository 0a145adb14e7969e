using AdsPipeline.Model.Areas;

namespace AdsPipeline.Stages.Preparation.Transects;

[Table("affected_change", "How the footprint and the affected area changed since the survey before, and whether the rating changed too. "
    + "It does not allow for changes in what was flown; damage_trend does.")]
internal sealed record AffectedChange(
    int Year,
    string Agent,
    [Column("The survey before; NULL in the first.")] int? PreviousYear,
    [Column("The footprint over that of the survey before, less 1.")] double? FootprintChangeShare,
    [Column("The affected area over that of the survey before, less 1.")] double? AffectedChangeShare,
    [Column("The share of the footprint that is unrated, 0 to 1.")] double? UnratedShare,
    [Column("That share in the survey before.")] double? PreviousUnratedShare,
    [Column(AreaColumns.RatingMethod)] string? RatingMethod,
    [Column("The method in the survey before.")] string? PreviousRatingMethod,
    [Column("Says so if the rating method or the unrated share changed; otherwise NULL.")] string? Note);

internal static class AffectedChanges
{
    /// <param name="totals">Earliest first.</param>
    public static IEnumerable<AffectedChange> Of(IEnumerable<DamageTotal> totals)
    {
        var latest = new Dictionary<string, DamageTotal>();
        foreach (var now in totals)
        {
            var before = latest.GetValueOrDefault(now.Agent);
            Rating? earlier = before is null ? null : RatingOf(before);
            yield return new AffectedChange(
                now.Year, now.Agent, before?.Year,
                Change(now.FootprintHa, before?.FootprintHa), Change(now.AffectedHa, before?.AffectedHa),
                RatingOf(now).UnratedShare, earlier?.UnratedShare, now.RatingMethod, before?.RatingMethod,
                earlier is { } rating ? RatingOf(now).NoteSince(rating) : null);
            latest[now.Agent] = now;
        }
    }

    private static Rating RatingOf(DamageTotal total) => new(total.Year, total.FootprintHa, total.UnratedHa, total.RatingMethod);

    private static double? Change(double now, double? before) => before > 0 ? (now / before) - 1 : null;
}
