using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// Brings the pipeline's own tables and views up to date, inside the caller's transaction, writing only what changed.
/// pipeline_table says which they are, and what they held.
/// </summary>
internal sealed class TablePublisher
{
    private static readonly TableDefinition Register = TableDefinition.Of<PipelineTable>();

    private readonly Database database;
    private readonly bool isSealed;
    private readonly Catalog catalog;
    private readonly Dictionary<string, PipelineTable> owned = [];
    private readonly HashSet<string> ensured = [];
    private readonly List<string> notices = [];

    /// <param name="isSealed">Whether nobody else has written to the database since the pipeline did.</param>
    public TablePublisher(Database database, bool isSealed)
    {
        this.database = database;
        this.isSealed = isSealed;
        catalog = new Catalog(database);
        if (catalog.Find(Register.Name) is { IsView: false })
        {
            owned = database.Rows<PipelineTable>().ToDictionary(table => table.Name);
        }

        // DuckDB loads an index at the first INSERT. Until then it misses a DELETE, and would refuse the new rows as duplicates.
        foreach (var name in owned.Keys.Where(name => catalog.Find(name) is { IndexCount: > 0 }).Select(Sql.Name))
        {
            database.Execute($"INSERT INTO {name} FROM {name} WHERE false");
        }

        Ensure(Register);
    }

    /// <summary>Whether to write even what seems current.</summary>
    public bool Force { get; set; }

    /// <summary>Sentences on what became of the user's additions.</summary>
    public IReadOnlyList<string> Notices => notices;

    /// <summary>The tables that have rows from work units.</summary>
    public List<string> Filled => [.. owned.Values.Where(table => table.RowCount > 0).Select(table => table.Name)];

    /// <summary>The definition's hash, then each part's.</summary>
    public static string ContentOf(TableDefinition table, PlanContext plan) => string.Join(
        ' ', [DefinitionHash(table), .. plan.Writers(table).Select(unit => unit.Manifest.Files[UnitResult.TablePath(table)].Hash)]);

    /// <summary>Creates a table if there is none, adds any columns that it lacks, and leaves its rows alone.</summary>
    public void Ensure(TableDefinition table)
    {
        if (!ensured.Add(table.Name))
        {
            return;
        }

        if (catalog.Find(table.Name) is not { } entry)
        {
            Create(table);
            database.Changed.Add(table.Name);
        }
        else if (!owned.TryGetValue(table.Name, out var old) || old.Content != DefinitionHash(table) || !IsComplete(entry, table))
        {
            // A command may have made its table before any run did.
            if (!owned.ContainsKey(table.Name) && entry.Comment != table.Description && !IsPlain(entry, table))
            {
                throw NameTaken(table.Name);
            }

            Stored(entry, table).Migrate(table);
            database.Changed.Add(table.Name);
        }

        Record(table, DefinitionHash(table), null);
    }

    /// <summary>Replaces all rows of a table that no work unit fills.</summary>
    public void Replace<TRow>(List<TRow> rows)
        where TRow : notnull
    {
        var table = TableDefinition.Of<TRow>();
        Ensure(table);
        if (rows.SequenceEqual(database.Rows<TRow>()))
        {
            return;
        }

        database.Changed.Add(table.Name);
        if (catalog.Find(table.Name) is not { } entry || IsPlain(entry, table))
        {
            database.Execute($"DELETE FROM {Sql.Name(table.Name)}");
            database.Append(rows);
            return;
        }

        Note(Stored(entry, table).Refill(table, database.Hold(rows), usersRows: null));
    }

    /// <summary>Gives a stage's table the rows of the plan's units; none, if the stage is not in the plan.</summary>
    public void Replace(TableDefinition table, TableParts parts)
    {
        var content = parts.ContentOf(table);
        var old = Claim(table.Name);
        if (old is null || catalog.Find(table.Name) is not { } entry)
        {
            Create(table);
            Insert(table, parts.Files(table));
        }
        else
        {
            var audit = isSealed && !Force ? RowAudit.Untouched : Audit(table, entry, old, parts);
            var isTrusted = audit.IsAsPublished && !Force;
            if (isTrusted && old.Content == content)
            {
                Record(table, content, old.RowCount);
                return;
            }

            var stored = Stored(entry, table);
            var update = new PartialUpdate(database, table, old.RowCount ?? 0);
            if (isTrusted && update.RemoveWhatChanged(old.Content, parts, stored.HasAdditions) is { } fresh)
            {
                stored.Append(table, table.SelectFrom(fresh));
            }
            else
            {
                Rewrite(stored, table, parts.Files(table), audit.UsersRows);
            }
        }

        Record(table, content, (long)database.Scalar($"SELECT count(*) FROM {Sql.Name(table.Name)}")!);
    }

    /// <summary>Empties a table that no stage declares any longer. It stays, because the user's views may name it.</summary>
    public void Empty(string name)
    {
        if (catalog.Find(name) is { IsView: false } entry)
        {
            var declared = Declared(name) ?? new DeclaredTable("", catalog.Columns(name).Where(column => column.Comment is not null)
                .ToDictionary(column => column.Name, column => new DeclaredColumn(column.Type, "")));
            Note(new StoredTable(database, catalog, entry, declared).Empty(RowAudit.ByCount(database, owned[name]).UsersRows));
        }

        owned[name] = owned[name] with { Content = "", RowCount = 0 };
    }

    public void Replace(ViewDefinition view)
    {
        static string Fingerprint(CatalogEntry stored) => DeclaredTable.HashOf(stored.Sql + stored.Comment);
        var content = ContentHash.OfText(Json.Write(view));
        var old = Claim(view.Name);
        var entry = catalog.Find(view.Name);
        if (entry is { IsView: false })
        {
            throw NameTaken(view.Name);
        }

        var isUsers = entry is not null && old!.Declared is { } made && made != Fingerprint(entry);
        if (entry is not null && old!.Content == content && !isUsers && !Force)
        {
            owned[view.Name] = old with { Declared = Fingerprint(entry) };
            return;
        }

        if (entry is not null && isUsers)
        {
            notices.Add($"The view {view.Name} had been changed, and the pipeline has replaced it. To keep yours, create it under "
                + $"another name. Its comment was \"{entry.Comment}\", and its definition: {entry.Sql.Trim()}");
        }

        database.Execute(
            $"CREATE OR REPLACE VIEW {Sql.Name(view.Name)} AS {view.Select}; "
            + $"COMMENT ON VIEW {Sql.Name(view.Name)} IS {Sql.Text(view.Description)}");
        owned[view.Name] = new PipelineTable(view.Name, content, null, Fingerprint(Catalog.Current(database, view.Name)));
    }

    public void Finish() => Replace(owned.Values.OrderBy(table => table.Name, StringComparer.Ordinal).ToList());

    private static string DefinitionHash(TableDefinition table) => ContentHash.OfParts([table.ColumnsSql, table.CommentsSql]);

    private static bool IsComplete(CatalogEntry entry, TableDefinition table) => entry.Comment is not null && entry.HasColumnsOf(table);

    private static bool IsPlain(CatalogEntry entry, TableDefinition table) =>
        entry.ColumnCount == table.Columns.Count && entry.HasColumnsOf(table);

    private RowAudit Audit(TableDefinition table, CatalogEntry entry, PipelineTable old, TableParts parts)
    {
        var isComparable = IsComplete(entry, table) && old.Content.StartsWith(DefinitionHash(table), StringComparison.Ordinal);
        return isComparable && parts.FilesOf(table, old.Content) is { } published
            ? RowAudit.ByContent(database, table, published)
            : RowAudit.ByCount(database, old);
    }

    private void Rewrite(StoredTable stored, TableDefinition table, List<string> parts, string? usersRows)
    {
        if (stored.HasAdditions || usersRows is not null)
        {
            stored.Migrate(table);
            Note(stored.Refill(table, table.SelectFrom(parts), usersRows));
        }
        else
        {
            stored.Recreate(table);
            Insert(table, parts);
        }
    }

    private StoredTable Stored(CatalogEntry entry, TableDefinition table)
    {
        if (entry.IsView)
        {
            throw NameTaken(table.Name);
        }

        var declared = Declared(table.Name)
            ?? DeclaredTable.Infer(table, entry, catalog.Columns(table.Name), owned.GetValueOrDefault(table.Name)?.Content.Split(' ')[0]);
        return new StoredTable(database, catalog, entry, declared);
    }

    private DeclaredTable? Declared(string name) => owned.GetValueOrDefault(name)?.Declared is { } json ? Json.Read<DeclaredTable>(json) : null;

    private void Record(TableDefinition table, string content, long? rows)
    {
        // An idle run writes no JSON.
        var old = owned.GetValueOrDefault(table.Name);
        var declared = old?.Content == content && old.Declared is not null ? old.Declared : Json.Write(DeclaredTable.Of(table));
        owned[table.Name] = new PipelineTable(table.Name, content, rows, declared);
    }

    private void Note(string? notice)
    {
        if (notice is not null)
        {
            notices.Add(notice);
        }
    }

    private PipelineTable? Claim(string name) => owned.GetValueOrDefault(name) ?? (catalog.Find(name) is null ? null : throw NameTaken(name));

    private InputException NameTaken(string name) => new(
        $"{database.Path}: has a table or view named {name} that the pipeline did not make, and the pipeline needs that name. "
        + "Rename yours and run again.");

    private void Create(TableDefinition table) =>
        database.Execute($"CREATE TABLE {Sql.Name(table.Name)} {table.StoredColumnsSql}; {table.CommentsSql}");

    private void Insert(TableDefinition table, List<string> parts)
    {
        if (parts.Count > 0)
        {
            database.Execute($"INSERT INTO {Sql.Name(table.Name)} {table.SelectFrom(parts)}");
        }
    }
}
