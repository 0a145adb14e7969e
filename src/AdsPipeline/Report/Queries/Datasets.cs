using AdsPipeline.Engine;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Report.Queries;

/// <summary>The results of the queries in report-datasets.sql, as JSON. All that the page says of the tables comes from these.</summary>
internal sealed class Datasets
{
    private static readonly List<NamedQuery> Queries = NamedQuery.In("report-datasets.sql");

    private static readonly List<NamedQuery> Views = ViewsBehind(Queries);

    private readonly OrderedDictionary<string, string> rows = [];

    public Datasets(PlanContext plan)
    {
        using var database = plan.OpenTables(TablesIn(plan));
        foreach (var view in Views)
        {
            database.Execute($"CREATE TEMP TABLE {Sql.Name(view.Name)} AS {view.Select}");
        }

        foreach (var query in Queries)
        {
            var each = database.Query($"SELECT to_json(result)::VARCHAR FROM ({query.Select}) result").Rows;
            rows[query.Name] = $"[{string.Join(',', each.Select(row => row[0]))}]";
        }
    }

    /// <summary>The tables that the queries read, themselves or through views.</summary>
    public static IReadOnlyList<TableDefinition> TablesIn(PlanContext plan) =>
        [.. Publisher.AllTables(plan.Graph).IntersectBy(Queries.Concat(Views).SelectMany(query => query.Sources), table => table.Name)];

    /// <param name="name">A query whose columns include the record's.</param>
    public List<TRow> Rows<TRow>(string name) => Json.Read<List<TRow>>(rows[name]);

    public bool HasRows(string name) => rows[name] != "[]";

    /// <summary>One object, with an array of rows under each query's name.</summary>
    public string ToJson() => $"{{{string.Join(",\n", rows.Select(entry => $"\"{entry.Key}\":{entry.Value}"))}}}";

    /// <summary>In the order of their file, where a view follows those that it reads.</summary>
    private static List<NamedQuery> ViewsBehind(IEnumerable<NamedQuery> queries)
    {
        var named = queries.SelectMany(query => query.Sources).ToHashSet();
        foreach (var view in AnalystViews.Queries.Reverse().Where(view => named.Contains(view.Name)))
        {
            named.UnionWith(view.Sources);
        }

        return [.. AnalystViews.Queries.Where(view => named.Contains(view.Name))];
    }
}
