using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// Replaces the rows of a table that may hold the user's own values. A row that stays as it was keeps them.
/// A row that changes or goes is first saved to a table of the user's, since a note on the old figure may not hold for the new.
/// </summary>
/// <param name="theirs">The columns that the user added.</param>
/// <param name="usersRows">A condition that holds for any rows that the user may have written, or null.</param>
internal sealed class RowReplacement(Database database, string table, List<StoredColumn> theirs, string? usersRows)
{
    private const string Pairs = "pipeline_row_pairs";

    private readonly string name = Sql.Name(table);

    private string HoldsUsersValues =>
        string.Join(" OR ", theirs.Select(column => $"{Sql.Name(column.Name)} IS NOT NULL").Append(usersRows ?? "false"));

    /// <param name="ours">The columns of <paramref name="select"/>.</param>
    /// <param name="comparable">Those of them in which the old rows have values.</param>
    /// <returns>A sentence for the user, or null.</returns>
    public string? Replace(List<string> ours, List<string> comparable, string select)
    {
        if (theirs.Count == 0 && usersRows is null)
        {
            database.Execute($"DELETE FROM {name}; INSERT INTO {name} ({Sql.Names(ours)}) {select}");
            return null;
        }

        Pair(comparable, select);
        var notice = Save($"({HoldsUsersValues}) AND rowid IN (SELECT pipeline_row FROM {Pairs} WHERE pipeline_place IS NULL)");
        var values = ours.Select(column => $"fresh.{Sql.Name(column)}").Concat(theirs.Select(column =>
            $"CASE WHEN pipeline_row IS NULL THEN {column.Default ?? "NULL"} ELSE paired.{Sql.Name(column.Name)} END"));
        database.Execute($"""
            DELETE FROM {name};
            INSERT INTO {name} ({Sql.Names(ours.Concat(theirs.Select(column => column.Name)))})
            SELECT {string.Join(", ", values)}
            FROM (SELECT *, row_number() OVER () AS pipeline_place FROM ({select})) AS fresh
            LEFT JOIN {Pairs} AS paired USING (pipeline_place)
            ORDER BY pipeline_place;
            DROP TABLE {Pairs}
            """);
        return notice;
    }

    /// <returns>A sentence for the user, or null.</returns>
    public string? Empty()
    {
        var notice = Save(HoldsUsersValues);
        database.Execute($"DELETE FROM {name}");
        return notice;
    }

    /// <summary>Gives each old row the place of the new row that equals it, or NULL. Identical rows pair off in order.</summary>
    private void Pair(List<string> comparable, string select)
    {
        // A hash, so that geometry is not sorted.
        var key = $"md5_number(row({string.Join(", ", comparable.Select(Sql.Name).Append("0"))})::VARCHAR) AS pipeline_key";
        var theirValues = string.Concat(theirs.Select(column => $", {Sql.Name(column.Name)}"));
        database.Execute($"""
            CREATE TEMP TABLE {Pairs} AS
            WITH stored AS (
                SELECT *, row_number() OVER (PARTITION BY pipeline_key ORDER BY pipeline_row) AS pipeline_copy
                FROM (SELECT rowid AS pipeline_row, {key}{theirValues} FROM {name})),
            fresh AS (
                SELECT *, row_number() OVER (PARTITION BY pipeline_key ORDER BY pipeline_place) AS pipeline_copy
                FROM (SELECT row_number() OVER () AS pipeline_place, {key} FROM ({select})))
            FROM stored LEFT JOIN fresh USING (pipeline_key, pipeline_copy)
            """);
    }

    private string? Save(string condition)
    {
        var rows = (long)database.Scalar($"SELECT count(*) FROM {name} WHERE {condition}")!;
        if (rows == 0)
        {
            return null;
        }

        var catalog = new Catalog(database);
        var saved = Enumerable.Range(1, int.MaxValue - 1).Select(number => $"{table}_saved_{number}").First(free => catalog.Find(free) is null);
        var cause = usersRows is not null
            ? $"{table} had rows that the pipeline did not write"
            : $"Rows of {table} that held your values in {string.Join(", ", theirs.Select(column => column.Name))} have changed or gone";
        database.Execute($"CREATE TABLE {Sql.Name(saved)} AS FROM {name} WHERE {condition}; {Sql.Comment(saved, null, $"{cause}.")}");
        return $"{cause}. The {rows:N0} that are no longer there are saved in the table {saved}, which is yours to use or drop. "
            + "To keep such values for good, put them in a table of your own and join it.";
    }
}
