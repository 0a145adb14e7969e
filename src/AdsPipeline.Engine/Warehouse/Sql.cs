namespace AdsPipeline.Engine.Warehouse;

/// <summary>Quoting, for the places where DuckDB takes no parameter.</summary>
internal static class Sql
{
    public static string Name(string identifier) => $"\"{identifier.Replace("\"", "\"\"")}\"";

    public static string Text(string value) => $"'{value.Replace("'", "''")}'";

    /// <summary>DuckDB would take *, ? and [ in a folder's name for a pattern, and a=b for a column.</summary>
    public static string ReadParquet(IEnumerable<string> paths)
    {
        var literals = paths.Select(path => Text(path.Replace("[", "[[]").Replace("*", "[*]").Replace("?", "[?]")));
        return $"read_parquet([{string.Join(", ", literals)}], hive_partitioning = false)";
    }
}
