using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Model.Plans;

/// <summary>What a transect with no row in a year means.</summary>
internal enum MissingRows
{
    Unflown,
    Zero,
}

/// <summary>
/// A plain table of damage on transects, for users whose overlay is already done. It has either a row for each agent and transect,
/// as transect_damage does, or a column for each agent.
/// </summary>
internal sealed class TransectTable
{
    /// <summary>The year of a table that has none.</summary>
    public const int NoYear = 0;

    private const string Id = "transect_id|transect|line|id", Year = "year|survey_year", AgentName = "agent";
    private const string Value = "footprint_ha|damage_ha|damage|value|hectares", Forest = "forest_ha|forest", Length = "length_km";
    private const string Surveyed = "surveyed_share", Area = "area_ha";

    // Users add their damage to an export of the transects, or to a plan's lines.csv.
    private static readonly string[] NotAgents =
    [
        Id, Year, Forest, Length, Surveyed, Area, "stratum", "in_frame", "geom_wkb", "notes|note|comment", .. PlanFiles.Columns,
    ];

    private readonly UserTable table;
    private readonly SortedDictionary<int, Dictionary<(string Agent, int Id), double>> years = [];
    private readonly SortedDictionary<int, (double? Forest, double? Length)> transects = [];
    private readonly List<string> agents = [];

    public TransectTable(string path)
    {
        table = UserTable.Read(path, Id);
        var valueColumns = ValueColumns();
        foreach (var row in table.Rows)
        {
            var id = row.Integer(Id);
            var year = !table.Has(Year) ? NoYear
                : row.Integer(Year) is >= SurveySource.FirstYear and <= SurveySource.LastYear and var stated ? stated
                : throw row.Error(Year, "is not a year. Write all four digits.");
            AddTransect(row, id);
            years.TryAdd(year, []);
            foreach (var (column, agentOfColumn) in valueColumns)
            {
                var agent = agentOfColumn ?? (table.Has(AgentName) ? row.Text(AgentName) : Agent.All.Name);
                var value = Amount(row, Surveyed) == 0 ? null : Amount(row, column);
                if (!years[year].TryAdd((agent, id), value ?? double.NaN))
                {
                    throw row.Error(Id, $"transect {id} already has a value for {agent}. Give each year, agent and transect one row.");
                }

                agents.AddRange(agents.Contains(agent) ? [] : [agent]);
            }
        }

        if (transects.Count == 0)
        {
            throw table.Error("has no rows below its header.");
        }
    }

    public string Path => table.Path;

    public IReadOnlyList<int> Years => [.. years.Keys];

    public IReadOnlyList<string> Agents => agents;

    public IReadOnlyList<int> Ids => [.. transects.Keys];

    /// <summary>What was assumed by <see cref="Frame"/> and <see cref="Series"/>, in whole sentences.</summary>
    public List<string> Assumptions { get; } = [];

    /// <summary>The table's transects, without those that it says have no forest.</summary>
    public SamplingFrame Frame()
    {
        var inFrame = transects.Where(transect => transect.Value.Forest != 0).ToArray();
        double[]? Column(string name, Func<(double? Forest, double? Length), double?> value) => !table.Has(name) ? null : Array.ConvertAll(
            inFrame, transect => value(transect.Value)
                ?? throw table.Error($"transect {transect.Key} has no {name.Split('|')[0]}. Fill it in."));
        if (inFrame.Length < transects.Count)
        {
            Assumptions.Add($"{transects.Count - inFrame.Length} transects have no forest, and are left out of the frame.");
        }

        return inFrame.Length == 0
            ? throw table.Error("no transect has forest. Fill in forest_ha, or remove the column.")
            : new SamplingFrame(
                [.. inFrame.Select(transect => transect.Key)], Column(Forest, both => both.Forest) ?? [.. inFrame.Select(_ => 1.0)])
            {
                LengthsKm = Column(Length, both => both.Length),
            };
    }

    /// <summary>One year on these transects. On a transect that was flown, an agent with no row or an empty cell did no damage.</summary>
    public YearSeries Series(int year, int[] ids, MissingRows missing)
    {
        var cells = years[year];
        var present = agents.FindAll(agent => missing == MissingRows.Zero || cells.Keys.Any(cell => cell.Agent == agent));
        var (absent, blank) = (0, 0);
        var flown = Array.ConvertAll(ids, id =>
        {
            var given = present.Where(agent => cells.ContainsKey((agent, id))).Select(agent => cells[(agent, id)]).ToList();
            var known = given.Count(double.IsFinite);
            absent += given.Count == 0 ? 1 : 0;
            blank += known > 0 ? present.Count - known : 0;
            return given.Count == 0 ? missing == MissingRows.Zero : known > 0;
        });

        var where = year == NoYear ? Path : $"{Path}, {year}";
        if (absent > 0 && missing == MissingRows.Unflown)
        {
            Assumptions.Add(
                $"{where}: {absent} transects have no row, and count as not flown. If they had no damage, pass --missing zero.");
        }

        if (blank > 0 && missing == MissingRows.Unflown)
        {
            Assumptions.Add($"{where}: {blank} values are missing on transects that were flown, and count as no damage.");
        }

        double Hectares(string agent, int rank) =>
            !flown[rank] ? double.NaN : cells.GetValueOrDefault((agent, ids[rank])) is > 0 and var value ? value : 0;
        return YearSeries.Of(
            year, new(present.Select(agent => KeyValuePair.Create(agent, ids.Select((_, rank) => Hectares(agent, rank)).ToArray()))));
    }

    // The upper limit, far above the Earth's land area, keeps fourth powers finite.
    private static double? Amount(UserRow row, string column) => row.OptionalNumber(column) switch
    {
        < 0 => throw row.Error(column, "cannot be negative. Leave the cell empty where it is unknown."),
        > 1e15 => throw row.Error(column, "is too large to be an area."),
        var amount => amount,
    };

    /// <summary>Each column of damage, with its agent if the column is named after one.</summary>
    private List<(string Column, string? Agent)> ValueColumns()
    {
        if (table.Has(Value) || table.Has(AgentName))
        {
            var column = $"{Value}|{Area}";
            table.Require(column);
            return [(column, null)];
        }

        var known = NotAgents.Select(table.Find).ToHashSet();
        var named = table.Columns.Where((column, index) => column.Length > 0 && !known.Contains(index)).ToList();
        return named.Count > 0 ? named.ConvertAll(column => (column, (string?)column))
            : table.Has(Area) ? [(Area, null)]
            : throw table.Error("has no damage. Add a column footprint_ha, or a column of hectares for each agent.");
    }

    private void AddTransect(UserRow row, int id)
    {
        var before = transects.GetValueOrDefault(id);
        double? Same(string column, double? earlier) => Amount(row, column) is not { } now ? earlier
            : earlier is null || Math.Abs(now - earlier.Value) <= 1e-6 * now ? earlier ?? now
            : throw row.Error(
                column, $"differs from the {earlier} that an earlier row gives transect {id}. A transect has one value for all years.");
        transects[id] = (Same(Forest, before.Forest), Same(Length, before.Length));
    }
}
