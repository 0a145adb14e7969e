namespace AdsPipeline.Engine.Warehouse;

/// <summary>Quoting, for the places where DuckDB takes no parameter.</summary>
internal static class Sql
{
    public static string Name(string identifier) => $"\"{identifier.Replace("\"", "\"\"")}\"";

    public static string Text(string value) => $"'{value.Replace("'", "''")}'";

    public static string Names(IEnumerable<string> identifiers) => string.Join(", ", identifiers.Select(Name));

    /// <summary>The statement that comments on a table, or on one of its columns.</summary>
    public static string Comment(string table, string? column, string text) => column is null
        ? $"COMMENT ON TABLE {Name(table)} IS {Text(text)};"
        : $"COMMENT ON COLUMN {Name(table)}.{Name(column)} IS {Text(text)};";

    /// <summary>DuckDB would take *, ? and [ in a folder's name for a pattern, and a=b for a column.</summary>
    public static string Path(string path) => Text(path.Replace("[", "[[]").Replace("*", "[*]").Replace("?", "[?]"));

    public static string ReadParquet(IEnumerable<string> paths) =>
        $"read_parquet([{string.Join(", ", paths.Select(Path))}], hive_partitioning = false)";
}
