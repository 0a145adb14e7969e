using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <param name="Comment">A short hash of it.</param>
internal sealed record DeclaredColumn(string Type, string Comment);

/// <summary>A table as the pipeline last made it. Whatever else the stored table has is the user's.</summary>
/// <param name="Comment">A short hash of it.</param>
internal sealed record DeclaredTable(string Comment, Dictionary<string, DeclaredColumn> Columns)
{
    public static DeclaredTable Of(TableDefinition table) => new(
        HashOf(table.Description),
        table.Columns.ToDictionary(column => column.Name, column => new DeclaredColumn(column.SqlType, HashOf(column.Comment))));

    /// <summary>For a table of format 1, which recorded only a hash of the whole definition.</summary>
    public static DeclaredTable Infer(TableDefinition table, CatalogEntry entry, List<StoredColumn> stored, string? definitionHash)
    {
        // All our columns have comments, unless the user has made the table anew.
        var now = Of(table);
        var ours = stored.FindAll(column => now.Columns.ContainsKey(column.Name) && (column.Comment is not null || entry.Comment is null));
        var columnsSql = $"({string.Join(", ", ours.Select(column => $"{Sql.Name(column.Name)} {column.Type}"))})";
        var commentsSql = Sql.Comment(table.Name, null, entry.Comment ?? "")
            + string.Concat(ours.Select(column => Sql.Comment(table.Name, column.Name, column.Comment ?? "")));
        if (ContentHash.OfParts([columnsSql, commentsSql]) != definitionHash)
        {
            return now with { Columns = ours.ToDictionary(column => column.Name, column => now.Columns[column.Name]) };
        }

        return new DeclaredTable(
            HashOf(entry.Comment),
            ours.ToDictionary(column => column.Name, column => new DeclaredColumn(column.Type, HashOf(column.Comment))));
    }

    public static string HashOf(string? comment) => ContentHash.OfText(comment ?? "")[..8];
}
