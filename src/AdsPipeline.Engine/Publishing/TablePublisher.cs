using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>Brings the pipeline's own tables and views up to date, inside the caller's transaction, writing only what changed.</summary>
internal sealed class TablePublisher
{
    private static readonly TableDefinition Register = TableDefinition.Of<PipelineTable>();

    private readonly Database database;
    private readonly string path;
    private readonly bool force;
    private readonly Dictionary<string, PipelineTable> owned;
    private readonly HashSet<string> existing;
    private readonly Dictionary<string, long> rowCounts;

    public TablePublisher(Database database, string path, bool force)
    {
        (this.database, this.path, this.force) = (database, path, force);
        database.Ensure(Register);
        owned = database.Rows<PipelineTable>().ToDictionary(table => table.Name);
        existing = database.Query(
            "SELECT table_name FROM information_schema.tables WHERE table_schema = 'main' AND table_catalog = current_database()")
            .Rows.Select(row => (string)row[0]!).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var counts = owned.Values.Where(table => table.RowCount is not null && existing.Contains(table.Name))
            .Select(table => $"SELECT {Sql.Text(table.Name)}, count(*) FROM {Sql.Name(table.Name)}").ToList();
        rowCounts = (counts.Count == 0 ? [] : database.Query(string.Join(" UNION ALL ", counts)).Rows)
            .ToDictionary(row => (string)row[0]!, row => (long)row[1]!);
    }

    /// <summary>The definition's hash, then each part's.</summary>
    public static string ContentOf(TableDefinition table, PlanContext plan) => string.Join(
        ' ',
        [ContentHash.OfParts([table.ColumnsSql, table.CommentsSql]),
            .. plan.Writers(table).Select(unit => unit.Manifest.Files[UnitResult.TablePath(table)].Hash)]);

    /// <summary>Creates a table if there is none, and leaves its rows alone.</summary>
    public void Ensure(TableDefinition table)
    {
        if (!existing.Contains(table.Name))
        {
            Create(table);
        }
        else if (!owned.ContainsKey(table.Name) && !HasItsColumns(table))
        {
            // A command may have made its table before any run did.
            Claim(table.Name);
        }

        owned.TryAdd(table.Name, new PipelineTable(table.Name, "", null));
    }

    public void Replace(TableDefinition table, PlanContext plan)
    {
        var (content, old) = (ContentOf(table, plan), Claim(table.Name));
        var isUntouched = !force && rowCounts.TryGetValue(table.Name, out var rows) && rows == old!.RowCount;
        if (isUntouched && old!.Content == content)
        {
            return;
        }

        // A new year usually only adds parts at the end.
        var kept = isUntouched && content.StartsWith(old!.Content + ' ', StringComparison.Ordinal) ? old.Content.Count(' ') : 0;
        if (kept == 0)
        {
            Create(table);
        }

        if (plan.Parts(table) is var parts && parts.Count > kept)
        {
            database.Execute($"INSERT INTO {Sql.Name(table.Name)} {table.SelectFrom(parts[kept..])}");
        }

        owned[table.Name] = new PipelineTable(table.Name, content, Count(table));
    }

    public void Replace(ViewDefinition view)
    {
        var content = ContentHash.OfText(Json.Write(view));
        if (Claim(view.Name)?.Content != content || force || !existing.Contains(view.Name))
        {
            database.Execute(
                $"CREATE OR REPLACE VIEW {Sql.Name(view.Name)} AS {view.Select}; "
                + $"COMMENT ON VIEW {Sql.Name(view.Name)} IS {Sql.Text(view.Description)}");
            owned[view.Name] = new PipelineTable(view.Name, content, null);
        }
    }

    public void Finish()
    {
        database.Execute($"DELETE FROM {Register.Name}");
        database.Append(owned.Values.OrderBy(table => table.Name, StringComparer.Ordinal));
    }

    private PipelineTable? Claim(string name) => owned.GetValueOrDefault(name) ?? (existing.Contains(name)
        ? throw new InputException(
            $"{path}: has a table or view named {name} that the pipeline did not make, and the pipeline needs that name. "
            + "Rename yours and run again.")
        : null);

    private bool HasItsColumns(TableDefinition table) =>
        database.Query($"FROM {Sql.Name(table.Name)} LIMIT 0").Columns.SequenceEqual(table.Columns.Select(column => column.Name));

    private void Create(TableDefinition table) =>
        database.Execute($"CREATE OR REPLACE TABLE {Sql.Name(table.Name)} {table.StoredColumnsSql}; {table.CommentsSql}");

    private long Count(TableDefinition table) => (long)database.Scalar($"SELECT count(*) FROM {Sql.Name(table.Name)}")!;
}
