using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>Brings a table that holds just what was published up to date by writing only the parts that changed.</summary>
/// <param name="storedRows">How many it has.</param>
internal sealed class PartialUpdate(Database database, TableDefinition table, long storedRows)
{
    /// <summary>A smaller table is as quickly written anew, and so keeps its years in order.</summary>
    public const int LeastRowsToReorder = 50_000;

    /// <summary>Deletes the years whose parts have gone, unless the user's values or keys could hang on those rows.</summary>
    /// <param name="before">The hash of the definition, then of each part.</param>
    /// <param name="after">The same for <paramref name="files"/>.</param>
    /// <returns>The files that are left to insert; null if the table must be written anew.</returns>
    public List<string>? RemoveWhatChanged(string[] before, string[] after, List<string> files, bool hasAdditions)
    {
        // A new year usually only adds parts at the end.
        if (after.AsSpan().StartsWith(before))
        {
            return files[(before.Length - 1)..];
        }

        var canReorder = before[0] == after[0] && storedRows >= LeastRowsToReorder && table.Columns.Any(column => column.Name == "year");
        var hasTwins = before.Distinct().Count() < before.Length || after.Distinct().Count() < after.Length;
        var kept = files.Where((_, place) => before.Contains(after[place + 1])).ToList();
        return canReorder && !hasTwins && kept.Count > 0 && !hasAdditions && TryKeepOnly(kept) ? [.. files.Except(kept)] : null;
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
