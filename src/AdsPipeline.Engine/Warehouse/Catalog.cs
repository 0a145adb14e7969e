namespace AdsPipeline.Engine.Warehouse;

/// <summary>A table or view as the database has it.</summary>
/// <param name="Sql">The statement that would create it.</param>
internal sealed record CatalogEntry(string Name, bool IsView, string Sql, string? Comment, long ColumnCount, long IndexCount)
{
    /// <summary>Whether it has all of a table's columns. Much quicker than listing them.</summary>
    public bool HasColumnsOf(TableDefinition table)
    {
        var words = Sql.Replace("\"", "").Replace('(', ' ');
        return !IsView && table.Columns.All(column => words.Contains($" {column.Name} {column.SqlType}", StringComparison.Ordinal));
    }
}

/// <param name="Default">An SQL expression, or null.</param>
internal sealed record StoredColumn(string Name, string Type, string? Comment, string? Default);

/// <summary>What the database's main schema holds, as it was when each part was first asked for.</summary>
internal sealed class Catalog(Database database)
{
    private const string OfThisDatabase = "database_name = current_database() AND schema_name = 'main'";

    private readonly Dictionary<string, CatalogEntry> entries = Entries(database, "true");

    private ILookup<string, StoredColumn> AllColumns => field ??= database.Query(
        $"""
        SELECT table_name, column_name, data_type, comment, column_default FROM duckdb_columns()
        WHERE {OfThisDatabase} AND column_name IS NOT NULL ORDER BY column_index
        """).Rows.ToLookup(
            row => (string)row[0]!,
            row => new StoredColumn((string)row[1]!, $"{row[2]}", (string?)row[3], (string?)row[4]),
            StringComparer.OrdinalIgnoreCase);

    private ILookup<string, string> AllRules => field ??= database.Query(
        $"""
        SELECT table_name, 'the index ' || index_name FROM duckdb_indexes() WHERE {OfThisDatabase}
        UNION ALL
        SELECT table_name, constraint_text FROM duckdb_constraints() WHERE {OfThisDatabase}
        """).Rows.ToLookup(row => (string)row[0]!, row => $"{row[1]}", StringComparer.OrdinalIgnoreCase);

    /// <summary>A table or view as it is now.</summary>
    public static CatalogEntry Current(Database database, string name) => Entries(database, $"name = {Sql.Text(name)}")[name];

    public CatalogEntry? Find(string name) => entries.GetValueOrDefault(name);

    public List<StoredColumn> Columns(string table) => [.. AllColumns[table]];

    /// <summary>Its indexes, keys and other constraints, in words.</summary>
    public List<string> Rules(string table) => [.. AllRules[table].Distinct()];

    private static Dictionary<string, CatalogEntry> Entries(Database database, string condition) => database.Query(
        $"""
        SELECT table_name AS name, false, sql, comment, column_count, index_count
        FROM duckdb_tables() WHERE {OfThisDatabase} AND {condition}
        UNION ALL
        SELECT view_name AS name, true, sql, comment, 0, 0
        FROM duckdb_views() WHERE {OfThisDatabase} AND NOT internal AND {condition}
        """).Rows
        .Select(row => new CatalogEntry((string)row[0]!, (bool)row[1]!, $"{row[2]}", (string?)row[3], (long)row[4]!, (long)row[5]!))
        .ToDictionary(entry => entry.Name, StringComparer.OrdinalIgnoreCase);
}
