using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>Brings a table that holds just what was published up to date by writing only the parts that changed.</summary>
/// <param name="storedRows">How many it has.</param>
internal sealed class PartialUpdate(Database database, TableDefinition table, long storedRows)
{
    /// <summary>A smaller table is as quickly written anew, and so keeps its years in order.</summary>
    public const int LeastRowsToReorder = 50_000;

    /// <summary>Deletes the years whose parts have gone, unless the user's values or keys could hang on those rows.</summary>
    /// <param name="published">The content that it has: the hash of the definition, then of each part.</param>
    /// <returns>The files that are left to insert; null if the table must be written anew.</returns>
    public List<string>? RemoveWhatChanged(string published, TableParts parts, bool hasAdditions)
    {
        var before = published.Split(' ');
        var after = parts.ContentOf(table).Split(' ');

        // A new year usually only adds parts at the end.
        if (after.AsSpan().StartsWith(before))
        {
            return parts.Files(table, place => place + 1 >= before.Length);
        }

        var canReorder = before[0] == after[0] && storedRows >= LeastRowsToReorder && table.Columns.Any(column => column.Name == "year");
        var hasTwins = before.Distinct().Count() < before.Length || after.Distinct().Count() < after.Length;
        bool IsKept(int place) => before.Contains(after[place + 1]);
        return canReorder && !hasTwins && !hasAdditions && parts.Files(table, IsKept) is { Count: > 0 } kept && TryKeepOnly(kept)
            ? parts.Files(table, place => !IsKept(place))
            : null;
    }

    /// <summary>The kept parts' rows are all in the table. So if their years have no more rows there, the other years are the rest.</summary>
    private bool TryKeepOnly(List<string> kept)
    {
        var years = database.Query($"SELECT year, count(*) FROM ({table.SelectFrom(kept)}) GROUP BY year").Rows;
        if (!years.TrueForAll(row => row[0] is int))
        {
            return false;
        }

        var isKept = $"coalesce(year IN ({string.Join(", ", years.Select(row => row[0]))}), false)";
        if ((long)database.Scalar($"SELECT count(*) FROM {Sql.Name(table.Name)} WHERE {isKept}")! != years.Sum(row => (long)row[1]!))
        {
            return false;
        }

        database.Execute($"DELETE FROM {Sql.Name(table.Name)} WHERE NOT {isKept}");
        return true;
    }
}
