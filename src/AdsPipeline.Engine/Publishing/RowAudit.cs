using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>Whether someone else has changed the rows of one of the pipeline's tables.</summary>
/// <param name="UsersRows">An SQL condition that holds for any rows that they may have written; null if there are none.</param>
internal sealed record RowAudit(bool IsAsPublished, string? UsersRows)
{
    public static RowAudit Untouched { get; } = new(true, null);

    /// <param name="published">The files that it was made from.</param>
    public static RowAudit ByContent(Database database, TableDefinition table, List<string> published)
    {
        var name = Sql.Name(table.Name);
        var row = $"hash({table.SelectList})";
        var parts = $"({table.SelectFrom(published)})";
        string Digest(string source) => $"(SELECT (count(*), coalesce(sum({row}), 0)) FROM {source})";
        return database.Scalar($"SELECT {Digest(name)} = {Digest(parts)}") is true
            ? Untouched
            : new(false, $"{row} NOT IN (SELECT {row} FROM {parts})");
    }

    /// <summary>Without those files, added rows cannot be told from ours.</summary>
    public static RowAudit ByCount(Database database, PipelineTable published) =>
        new(false, (long)database.Scalar($"SELECT count(*) FROM {Sql.Name(published.Name)}")! > published.RowCount ? "true" : null);
}
