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

    private readonly UserTable table;
    private readonly SortedDictionary<int, Dictionary<(string Agent, int Id), double>> years = [];
    private readonly SortedSet<int> ids = [];
    private readonly List<string> agents = [];

    // Values that belong to a transect, or to a transect in one year, however many rows repeat them.
    private readonly Dictionary<(string Column, int Year, int Id), double> attributes = [];

    /// <param name="measure">Null to choose by the table's columns and values.</param>
    public TransectTable(string path, DamageMeasure? measure = null)
    {
        table = UserTable.Read(path, TransectColumns.Id);
        var columns = new TransectColumns(table, measure);
        Measure = columns.Measure;
        foreach (var row in table.Rows)
        {
            Add(row, columns);
        }

        if (ids.Count == 0)
        {
            throw table.Error("has no rows below its header.");
        }
    }

    public string Path => table.Path;

    public DamageMeasure Measure { get; }

    public IReadOnlyList<int> Years => [.. years.Keys];

    /// <summary>The years without those whose rows only give auxiliary values, ahead of the flight.</summary>
    public IReadOnlyList<int> SurveyYears => [.. years.Keys.Where(year => !HasAuxiliary(year) || years[year].Values.Any(double.IsFinite))];

    public IReadOnlyList<string> Agents => agents;

    public IReadOnlyList<int> Ids => [.. ids];

    /// <summary>What was assumed by <see cref="Frame"/>, <see cref="Series"/> and <see cref="Auxiliary"/>, in whole sentences.</summary>
    public List<string> Assumptions { get; } = [];

    /// <summary>The table's transects, without those that it says have no forest.</summary>
    public SamplingFrame Frame()
    {
        int[] inFrame = [.. ids.Where(id => Attribute(TransectColumns.Forest, NoYear, id) != 0)];
        double[]? Column(string name) => !table.Has(name) ? null : Array.ConvertAll(
            inFrame, id => Attribute(name, NoYear, id) ?? throw table.Error($"transect {id} has no {name.Split('|')[0]}. Fill it in."));
        if (inFrame.Length < ids.Count)
        {
            Assumptions.Add($"{Transects(ids.Count - inFrame.Length)} no forest, and so no place in the frame.");
        }

        return inFrame.Length == 0
            ? throw table.Error("no transect has forest. Fill in forest_ha, or remove the column.")
            : new SamplingFrame(inFrame, Column(TransectColumns.Forest) ?? [.. inFrame.Select(_ => 1.0)])
            {
                LengthsKm = Column(TransectColumns.Length),
            };
    }

    /// <summary>One year on these transects. On a transect that was flown, an agent with no row or an empty cell did no damage.</summary>
    public YearSeries Series(int year, int[] wanted, MissingRows missing)
    {
        var cells = years[year];
        var present = agents.FindAll(agent => missing == MissingRows.Zero || cells.Keys.Any(cell => cell.Agent == agent));
        var absent = 0;
        var blank = 0;
        var flown = Array.ConvertAll(wanted, id =>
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
            Assumptions.Add($"{where}: {Transects(absent)} no row, which counts as not flown. If it means no damage, pass --missing zero.");
        }

        if (blank > 0 && missing == MissingRows.Unflown)
        {
            var count = blank == 1 ? "1 value is" : $"{blank} values are";
            Assumptions.Add($"{where}: {count} missing on transects that were flown, which counts as no damage.");
        }

        double Damage(string agent, int rank) =>
            !flown[rank] ? double.NaN : cells.GetValueOrDefault((agent, wanted[rank])) is > 0 and var value ? value : 0;
        return YearSeries.Of(
            year,
            new(present.Select(agent => KeyValuePair.Create(agent, wanted.Select((_, rank) => Damage(agent, rank)).ToArray()))),
            [.. wanted.Select(id => Math.Min(1, Attribute(TransectColumns.Surveyed, year, id) ?? 1))],
            [.. wanted.Select(id => Attribute(TransectColumns.Forest, NoYear, id) is > 0 and var forest ? forest : 1)]);
    }

    /// <summary>The years that have auxiliary values. A transect without one gets the mean for its forest.</summary>
    public List<AuxiliaryYear> Auxiliary(SamplingFrame frame)
    {
        List<AuxiliaryYear> found = [];
        foreach (var year in years.Keys.Where(HasAuxiliary))
        {
            var given = Array.ConvertAll(frame.Ids, id => Attribute(TransectColumns.Auxiliary, year, id));
            var least = Math.Min(0, given.Min() ?? 0);
            var seenForest = frame.Sizes.Where((_, rank) => given[rank] is not null).Sum();
            var rate = given.Sum(value => value - least ?? 0) / seenForest;
            if (given.Min() == given.Max())
            {
                Assumptions.Add($"{Path}: the auxiliary values{(year == NoYear ? "" : $" of {year}")} do not vary, and are not used.");
                continue;
            }

            double[] values = [.. given.Select((value, rank) => value - least ?? rate * frame.Sizes[rank])];
            found.Add(new AuxiliaryYear(year, values, seenForest / frame.Sizes.Sum()));
        }

        return found;
    }

    private static string Transects(int count) => count == 1 ? "1 transect has" : $"{count} transects have";

    private bool HasAuxiliary(int year) => ids.Any(id => Attribute(TransectColumns.Auxiliary, year, id) is not null);

    private double? Attribute(string column, int year, int id) => attributes.TryGetValue((column, year, id), out var value) ? value : null;

    private void Add(UserRow row, TransectColumns columns)
    {
        var id = row.Integer(TransectColumns.Id);
        var year = table.Has(TransectColumns.Year) ? row.Year(TransectColumns.Year) : NoYear;
        if (table.Has(TransectColumns.Year) && year is < SurveySource.FirstYear or > SurveySource.LastYear)
        {
            throw row.Error(TransectColumns.Year, "is not a year. Write all four digits.");
        }

        ids.Add(id);
        years.TryAdd(year, []);
        Keep(row, (TransectColumns.Forest, NoYear, id), TransectColumns.Amount(row, TransectColumns.Forest));
        Keep(row, (TransectColumns.Length, NoYear, id), TransectColumns.Amount(row, TransectColumns.Length));
        Keep(row, (TransectColumns.Auxiliary, year, id), row.OptionalNumber(TransectColumns.Auxiliary));
        var surveyed = TransectColumns.Amount(row, TransectColumns.Surveyed);
        if (surveyed is not null)
        {
            attributes.TryAdd((TransectColumns.Surveyed, year, id), surveyed.Value);
        }

        foreach (var (column, agentOfColumn) in columns.Damage)
        {
            var agent = agentOfColumn ?? (table.Has(TransectColumns.Agent) ? row.Text(TransectColumns.Agent) : Agent.All.Name);
            var value = surveyed == 0 ? null : TransectColumns.DamageIn(row, column);
            if (!years[year].TryAdd((agent, id), value ?? double.NaN))
            {
                throw row.Error(
                    TransectColumns.Id, $"transect {id} already has a value for {agent}. Give each year, agent and transect one row.");
            }

            if (!agents.Contains(agent))
            {
                agents.Add(agent);
            }
        }
    }

    private void Keep(UserRow row, (string Column, int Year, int Id) key, double? value)
    {
        if (value is { } now && !attributes.TryAdd(key, now) && Math.Abs(now - attributes[key]) > 1e-6 * Math.Abs(now))
        {
            var scope = key.Column == TransectColumns.Auxiliary ? "all agents of a year" : "all years";
            throw row.Error(
                key.Column,
                $"differs from the {attributes[key]} that an earlier row gives transect {key.Id}. A transect has one value for {scope}.");
        }
    }
}
