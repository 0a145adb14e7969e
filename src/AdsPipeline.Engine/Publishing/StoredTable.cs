using AdsPipeline.Engine.Warehouse;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// One of the pipeline's tables as the database has it. Changes to it keep what the user has added: columns, indexes, keys,
/// defaults and comments. Where that cannot be, the error names the addition and the remedy.
/// </summary>
internal sealed class StoredTable
{
    private readonly Database database;
    private readonly CatalogEntry entry;
    private readonly DeclaredTable declared;
    private readonly List<StoredColumn> columns;
    private readonly List<StoredColumn> added;
    private readonly List<string> additions;

    public StoredTable(Database database, Catalog catalog, CatalogEntry entry, DeclaredTable declared)
    {
        this.database = database;
        this.entry = entry;
        this.declared = declared;
        columns = catalog.Columns(entry.Name);
        added = columns.FindAll(column => !declared.Columns.ContainsKey(column.Name));
        additions =
        [
            .. added.Select(column => $"the column {column.Name}"),
            .. columns.Except(added).Where(column => column.Default is not null).Select(column => $"a default for {column.Name}"),
            .. catalog.Rules(entry.Name),
        ];
    }

    /// <summary>Whether the user has added more than comments, so that the table must not be made anew.</summary>
    public bool HasAdditions => additions.Count > 0;

    private string Name => Sql.Name(entry.Name);

    /// <summary>Makes it anew and empty, which is quicker than deleting its rows.</summary>
    public void Recreate(TableDefinition table)
    {
        RefuseConflicts(table);
        database.Execute($"CREATE OR REPLACE TABLE {Name} {table.StoredColumnsSql}; {CommentsSql(table, all: true)}");
    }

    /// <summary>Gives it the columns that are now declared, and keeps its rows. They are NULL in a new column.</summary>
    public void Migrate(TableDefinition table)
    {
        RefuseConflicts(table);
        var changes = new List<string>();
        foreach (var column in table.Columns)
        {
            if (Find(column.Name) is not { } stored)
            {
                changes.Add($"ADD COLUMN {Sql.Name(column.Name)} {column.SqlType}");
            }
            else if (stored.Type != column.SqlType)
            {
                changes.Add($"ALTER {Sql.Name(column.Name)} TYPE {column.SqlType}");
            }
        }

        // A log's old column holds values that exist nowhere else.
        var obsolete = columns.Except(added).Where(column => !table.Accumulates && !table.Columns.Any(now => now.Name == column.Name));
        changes.AddRange(obsolete.Select(column => $"DROP COLUMN {Sql.Name(column.Name)}"));
        var sql = string.Concat(changes.Select(change => $"ALTER TABLE {Name} {change};")) + CommentsSql(table, all: false);
        if (sql.Length > 0)
        {
            Explaining(() => database.Execute(sql));
        }
    }

    public void Append(TableDefinition table, string select) =>
        Explaining(() => database.Execute($"INSERT INTO {Name} ({table.SelectList}) {select}"));

    /// <summary>Replaces its rows, after <see cref="Migrate"/>.</summary>
    /// <param name="usersRows">As in <see cref="RowAudit"/>.</param>
    /// <returns>A sentence for the user, or null.</returns>
    public string? Refill(TableDefinition table, string select, string? usersRows)
    {
        List<string> ours = [.. table.Columns.Select(column => column.Name)];
        var comparable = ours.FindAll(name => Find(name) is not null);
        var theirs = added.FindAll(column => !ours.Contains(column.Name));
        string? notice = null;
        Explaining(() => notice = new RowReplacement(database, entry.Name, theirs, usersRows).Replace(ours, comparable, select));
        return notice;
    }

    /// <summary>For a table that is no longer declared.</summary>
    /// <returns>A sentence for the user, or null.</returns>
    public string? Empty(string? usersRows)
    {
        string? notice = null;
        Explaining(() => notice = new RowReplacement(database, entry.Name, added, usersRows).Empty());
        return notice;
    }

    private StoredColumn? Find(string name) => columns.Find(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void RefuseConflicts(TableDefinition table)
    {
        foreach (var column in table.Columns)
        {
            if (Find(column.Name) is not { } stored)
            {
                continue;
            }

            if (added.Contains(stored) && stored.Comment != column.Comment)
            {
                throw new InputException(
                    $"{database.Path}: you added the column {stored.Name} to {entry.Name}, and the pipeline now needs that name. "
                    + $"Rename yours and run again: ALTER TABLE {entry.Name} RENAME {Sql.Name(stored.Name)} TO my_{column.Name}");
            }

            if (stored.Type != column.SqlType && stored.Type != declared.Columns.GetValueOrDefault(stored.Name)?.Type)
            {
                throw new InputException(
                    $"{database.Path}: the column {stored.Name} of {entry.Name} was changed to {stored.Type}, which could alter its values. "
                    + $"Cast it in a view instead, and run again after: ALTER TABLE {entry.Name} ALTER {Sql.Name(stored.Name)} "
                    + $"TYPE {column.SqlType}");
            }
        }
    }

    /// <param name="all">False for only those that change.</param>
    private string CommentsSql(TableDefinition table, bool all)
    {
        string Set(string? column, string? stored, string? declaredHash, string now)
        {
            var isUsers = stored is not null && DeclaredTable.HashOf(stored) != declaredHash;
            var comment = isUsers ? stored! : now;
            return all || comment != stored ? Sql.Comment(entry.Name, column, comment) : "";
        }

        return Set(null, entry.Comment, declared.Comment, table.Description) + string.Concat(table.Columns.Select(column =>
            Set(column.Name, Find(column.Name)?.Comment, declared.Columns.GetValueOrDefault(column.Name)?.Comment, column.Comment)));
    }

    private void Explaining(Action change)
    {
        try
        {
            change();
        }
        catch (DuckDBException error) when (HasAdditions && !Database.IsOutOfResources(error))
        {
            throw new InputException(
                $"{database.Path}: {entry.Name} cannot be brought up to date with what you added to it ({string.Join("; ", additions)}). "
                + $"Nothing was published. {Database.HowToRemoveRules(entry.Name)} DuckDB said: {error.Message}",
                error);
        }
    }
}
