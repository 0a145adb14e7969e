namespace AdsPipeline.Engine.Warehouse;

internal static class ParquetFile
{
    public static void Write<TRow>(string path, IEnumerable<TRow> rows)
        where TRow : notnull
    {
        using var database = Database.InMemory();
        Export(database, TableDefinition.Of<TRow>(), database.Hold(rows), path, null);
    }

    public static List<TRow> Read<TRow>(params IReadOnlyCollection<string> paths)
    {
        using var database = Database.InMemory();
        return database.Select<TRow>(TableDefinition.Of<TRow>().SelectFrom(paths));
    }

    /// <param name="crs">Makes a table with geometry GeoParquet. Without a stated system, readers would assume degrees.</param>
    public static void Export(Database database, TableDefinition table, string select, string path, Georeference? crs)
    {
        // Drawn coordinates neither repeat nor compress, and trying costs most of the time.
        var compression = table.HasCellOutlines ? "snappy" : "uncompressed";
        var options = table.HasGeometry ? $", COMPRESSION {compression}, DICTIONARY_SIZE_LIMIT 2000, ROW_GROUP_SIZE 40960" : "";
        if (GeoMetadata(table, crs) is { } geo)
        {
            options += $", KV_METADATA {{ geo: {Sql.Text(geo)} }}";
        }

        database.Execute($"COPY ({select}) TO {Sql.Text(path)} (FORMAT parquet{options})");
    }

    /// <summary>The same from files that <see cref="Write"/> wrote, at the speed of copying them.</summary>
    public static void Export(TableDefinition table, List<ParquetPart> parts, string path, Georeference? crs)
    {
        if (parts.Count > 0)
        {
            ParquetJoin.Write(path, parts, GeoMetadata(table, crs));
            return;
        }

        using var database = Database.InMemory();
        Export(database, table, table.SelectFrom([]), path, crs);
    }

    private static string? GeoMetadata(TableDefinition table, Georeference? crs) => !table.HasGeometry || crs is null ? null : $$$"""
        {"version":"1.1.0","primary_column":"{{{ColumnDefinition.Geometry}}}",
        "columns":{"{{{ColumnDefinition.Geometry}}}":{"encoding":"WKB","geometry_types":[],"crs":{{{crs.ProjJson}}} } } }
        """;
}
