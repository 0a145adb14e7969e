using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Frame;

namespace AdsPipeline.Model.Coverage;

[Table("transect_coverage", "How much of each transect's forest was flown. Compare two years where both have 0.98 or more.")]
internal sealed record TransectCoverage(
    int Year,
    int TransectId,
    [Column("The share, 0 to 1; without forest cover, of the study area or else the strip. 1 where surveyed areas are unknown.")]
    double FlownShare)
{
    /// <summary>
    /// A year's shares in frame order, or null. Results without this table have the share of each strip's area, which is stricter.
    /// </summary>
    public static double[]? Read(Database database, int year, int[] ids)
    {
        var rows = database.RowsIfAny<TransectCoverage>("WHERE year = ? ORDER BY transect_id", year);
        if (rows.Count == 0 && database.HasTable(TableDefinition.Of<TransectDamage>().Name))
        {
            rows = database.Select<TransectCoverage>(
                "SELECT year, transect_id, coalesce(surveyed_share, 1) AS flown_share FROM transect_damage "
                + "WHERE year = ? AND agent = 'all' ORDER BY transect_id",
                year);
        }

        return rows.Select(row => row.TransectId).SequenceEqual(ids) ? [.. rows.Select(row => row.FlownShare)] : null;
    }
}

[Table("transect_ends", "Where the forest, or else the study area, begins and ends along each transect of the frame.")]
internal sealed record TransectEnds(
    int TransectId,
    [Column("Its beginning, from the strip's western (else southern) end.")] double FromKm,
    [Column("Its end, from the same place.")] double ToKm);

[Table("damage_beyond_ends", "Damage on a transect but beyond its transect_ends, in stretches of 250 m. Trimmed lines allow for it.")]
internal sealed record DamageBeyondEnds(
    int Year,
    string Agent,
    int TransectId,
    [Column("Where the stretch begins, measured as in transect_ends.")] double FromKm,
    [Column("Where it ends.")] double ToKm,
    [Column("The agent's footprint on it.")] double FootprintHa,
    [Column("The trees counted on it.", "trees")] double Trees);

[Table("transect_auxiliary", "What each year's `auxiliary` raster shows on each transect of the frame, for the design assisted.")]
internal sealed record TransectAuxiliary(
    int Year,
    int TransectId,
    [Column("The raster's mean excess over its background, times the forest's hectares. Unseen forest gets the frame's mean.")]
    double Auxiliary,
    [Column("The share of the forest for which the raster has data, 0 to 1.")] double SeenShare);

internal static class OptionalTables
{
    /// <summary>No rows if the table is absent, as it is from the results of an earlier release or of some stages only.</summary>
    public static List<TRow> RowsIfAny<TRow>(this Database database, string clauses = "", params object?[] parameters) =>
        database.HasTable(TableDefinition.Of<TRow>().Name) ? database.Rows<TRow>(clauses, parameters) : [];
}
