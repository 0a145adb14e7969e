using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Model.Plans;

/// <summary>Finds which columns of a plain table hold the damage, and what they measure.</summary>
internal sealed class TransectColumns
{
    public const string Id = "transect_id|transect|line|id";
    public const string Year = "year|survey_year";
    public const string Agent = "agent";
    public const string Forest = "forest_ha|forest";
    public const string Length = "length_km";
    public const string Surveyed = "surveyed_share";
    public const string Auxiliary = "auxiliary";

    private const string Footprint = "footprint_ha|damage_ha|damage|value|hectares";
    private const string AnyMeasure = "damage|value";
    private const string Affected = "affected_ha";
    private const string Trees = "trees|tree_count|num_trees";
    private const string Area = "area_ha";

    // Users add their damage to an export of the transects, or to a plan's lines.csv.
    private static readonly string[] NotAgents =
    [
        Id, Year, Forest, Length, Surveyed, Auxiliary, Area, Affected, Trees,
        "unrated_ha", "seen_share", "stratum", "in_frame", "geom_wkb", "notes|note|comment", .. PlanFiles.Columns,
    ];

    private readonly UserTable table;

    /// <param name="asked">Null to choose by the table's columns and values.</param>
    public TransectColumns(UserTable table, DamageMeasure? asked)
    {
        this.table = table;
        var known = NotAgents.Select(table.Find).ToHashSet();
        var named = table.Columns.Where((column, index) => column.Length > 0 && !known.Contains(index)).ToList();
        if (named.Count > 0 && !table.Has(Footprint) && !table.Has(Agent))
        {
            Measure = asked ?? DamageMeasure.FootprintHa;
            Damage = named.ConvertAll(column => (column, (string?)column));
            return;
        }

        if (!table.Has($"{Footprint}|{Area}|{Affected}|{Trees}|{Agent}"))
        {
            throw table.Error("has no damage. Add a column footprint_ha or trees, or a column for each agent.");
        }

        Measure = asked ?? DefaultMeasure();
        var values = Measure switch
        {
            DamageMeasure.Trees => $"{Trees}|{AnyMeasure}",
            DamageMeasure.AffectedHa => $"{Affected}|{AnyMeasure}",
            _ => $"{Footprint}|{Area}",
        };
        table.Require(values);
        Damage = [(values, null)];
    }

    public DamageMeasure Measure { get; }

    /// <summary>Each column of damage, with its agent if the column is named after one.</summary>
    public List<(string Column, string? Agent)> Damage { get; }

    // The upper limit, far above the Earth's land area, keeps fourth powers finite.
    public static double? Amount(UserRow row, string column) => row.OptionalNumber(column) switch
    {
        < 0 => throw row.Error(column, "cannot be negative. Leave the cell empty where it is unknown."),
        > 1e15 => throw row.Error(column, "is too large to be an area or a count."),
        var amount => amount,
    };

    /// <summary>Null if the transect was not flown. One with a footprint was flown, though it may have no count or rating.</summary>
    public static double? DamageIn(UserRow row, string column) => Amount(row, column) ?? (Amount(row, Footprint) is null ? null : 0);

    private DamageMeasure DefaultMeasure()
    {
        if (!table.Has(Footprint) && table.Has($"{Trees}|{Affected}") && !table.Has(Area))
        {
            return table.Has(Affected) ? DamageMeasure.AffectedHa : DamageMeasure.Trees;
        }

        // A trees column that is not the damage may hold anything, so it is read only where there is no area.
        (double, double?) Values(UserRow row) =>
            Amount(row, $"{Footprint}|{Area}") is > 0 and var area ? (area, null) : (0, Amount(row, Trees));
        return table.Has(Trees)
            ? DamageMeasures.Default([DamageMeasures.IsCounted(table.Rows.Select(Values))])
            : DamageMeasure.FootprintHa;
    }
}
