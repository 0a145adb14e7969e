using AdsPipeline.Engine;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Report.Shapes;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Report.Queries;

/// <summary>
/// Runs the page's queries and keeps their rows. The yearly ones run a decade at a time: a new year then reads at most
/// eleven surveys however long the record, and a first run does not pay for planning every query in every year.
/// </summary>
internal sealed class DatasetUnits
{
    private const int YearsInPart = 10;

    private static readonly DatasetUnits Whole = new("report-datasets.sql");
    private static readonly DatasetUnits Yearly = new("report-datasets-yearly.sql");

    private readonly List<NamedQuery> queries;
    private readonly List<NamedQuery> views;
    private readonly HashSet<string> sources;

    private DatasetUnits(string asset)
    {
        queries = NamedQuery.In(asset);
        sources = [.. queries.SelectMany(query => query.Sources)];

        // In their file, a view follows those that it reads.
        foreach (var view in AnalystViews.Queries.Reverse().Where(view => sources.Contains(view.Name)))
        {
            sources.UnionWith(view.Sources);
        }

        views = [.. AnalystViews.Queries.Where(view => sources.Contains(view.Name))];
    }

    public static IEnumerable<WorkUnit> Of(PlanContext plan)
    {
        yield return Whole.Unit("tables", Whole.TablesIn(plan), "");

        var tables = Yearly.TablesIn(plan);
        var surveys = plan.Surveys().Select(survey => survey.Year).ToList();
        var years = tables.SelectMany(table => table.Writers).Select(writer => writer.Year).OfType<int>().Union(surveys);
        foreach (var first in years.Select(year => year - (year % YearsInPart)).Distinct().Order())
        {
            var last = first + YearsInPart - 1;
            var before = surveys.LastOrDefault(year => year < first, first);
            var decade = tables.ConvertAll(table => table.Between(before, last));
            yield return Yearly.Unit($"tables of the {first}s", decade, $"WHERE year BETWEEN {first} AND {last}");
        }
    }

    private List<TableParts> TablesIn(PlanContext plan) =>
    [
        .. from table in Publisher.AllTables(plan.Graph)
           where sources.Contains(table.Name)
           select new TableParts(table, plan.Writers(table)),
    ];

    private WorkUnit Unit(string name, List<TableParts> tables, string filter) =>
        new WorkUnit(name, unit => File.WriteAllLines(unit.File(Datasets.FileName), Lines(tables, filter))) { IsTrivial = true }
            .Reads(tables.Select(table => table.AsInput()));

    private IEnumerable<string> Lines(List<TableParts> tables, string filter)
    {
        // A query whose first table is empty has no rows, and most projects leave many stages out.
        var empty = tables.Where(table => table.Writers.Count == 0).Select(table => table.Definition.Name).ToHashSet();
        using var database = Database.InMemory();
        foreach (var table in tables)
        {
            database.Execute($"CREATE TEMP VIEW {Sql.Name(table.Definition.Name)} AS {table.Select()}");
        }

        foreach (var view in views)
        {
            database.Execute($"CREATE TEMP TABLE {Sql.Name(view.Name)} AS {view.Select}");
        }

        foreach (var query in queries)
        {
            var rows = empty.Contains(query.Sources.First())
                ? []
                : database.Query($"SELECT to_json(result)::VARCHAR FROM ({query.Select}) result {filter}").Rows;
            yield return $"{query.Name} {ScriptJson.Escape(string.Join(',', rows.Select(row => row[0])))}";
        }
    }

    private sealed record TableParts(TableDefinition Definition, List<UnitResult> Writers)
    {
        private string Path => UnitResult.TablePath(Definition);

        /// <summary>A unit of no one year may hold any, and so stays.</summary>
        public TableParts Between(int first, int last) =>
            this with { Writers = Writers.FindAll(writer => writer.Year is not { } year || (year >= first && year <= last)) };

        public string Select() => Definition.SelectFrom(Writers.ConvertAll(writer => writer.File(Path)!));

        public UnitInput AsInput() => new(
            $"table {Definition.Name}",
            ContentHash.OfParts(Writers.Select(writer => writer.Manifest.Files[Path].Hash)),
            Writers.Exists(writer => writer.IsStale));
    }
}
