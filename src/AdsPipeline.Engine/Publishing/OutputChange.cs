using System.Collections.Concurrent;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// The one way to change what users see: the database and files under OUT, together. The caller holds the output folder's lock.
/// <para>
/// New files are drafted first, then the database commits, and at once the drafts are renamed into place. No file is ever partial
/// or absent. If a kill falls among the renames, the database says whether the change took place, and the next command finishes it.
/// </para>
/// </summary>
internal sealed class OutputChange : IDisposable
{
    private readonly OutputFolder output;
    private readonly TimeSpan wait;
    private readonly CancellationToken cancellation;
    private readonly PendingFiles files;
    private readonly ConcurrentBag<string> removed = [];
    private readonly HashSet<TableDefinition> exported = [TableDefinition.Of<PipelineTable>()];
    private readonly List<string> copies = [];
    private Database? database;
    private Seal? seal;

    /// <param name="wait">For a program that has locked the database.</param>
    public OutputChange(OutputFolder output, TimeSpan wait, CancellationToken cancellation)
    {
        this.output = output;
        this.wait = wait;
        this.cancellation = cancellation;
        files = new PendingFiles(output);
        Settle(output, wait, cancellation);
    }

    /// <summary>In a transaction. It is opened when first used, so that files can be drafted while others still read it.</summary>
    public Database Database => database ?? Begin();

    /// <summary>Whether nobody else has written to the database since the pipeline did. Asking opens it.</summary>
    public bool IsSealed => Database is not null && seal is not null;

    public TablePublisher Tables => field ??= new TablePublisher(Database, IsSealed);

    /// <summary>The paths under OUT of the files written so far that repeat something in the database.</summary>
    public IReadOnlyList<string> Copies => copies;

    /// <summary>For the exports of tables with geometry.</summary>
    public Georeference? Crs { get; init; }

    public static string ExportName(string table) => $"tables/{table}.parquet";

    /// <summary>Completes or undoes a change that was cut short. The caller holds the output folder's lock.</summary>
    public static void Settle(OutputFolder output, TimeSpan wait, CancellationToken cancellation)
    {
        var files = new PendingFiles(output);
        if (files.ChangeId is not { } pending)
        {
            files.Clear();
            return;
        }

        using var stored = WarehouseFile.Exists(output.Database) ? WarehouseFile.OpenForReading(output.Database, wait, cancellation) : null;
        files.Finish(isCommitted: stored is not null && PipelineState.Read(stored, PipelineState.ChangeKey) == pending);
    }

    /// <summary>For a reader, who holds no lock. It first finishes a change that was cut short, where it may.</summary>
    public static Database OpenResults(OutputFolder output, TimeSpan? wait = null)
    {
        try
        {
            if (new PendingFiles(output).ChangeId is not null)
            {
                using var exclusive = output.Lock(TimeSpan.Zero, CancellationToken.None);
                Settle(output, TimeSpan.Zero, CancellationToken.None);
            }
        }
        catch (Exception error) when (error is TryLaterException or IOException or UnauthorizedAccessException)
        {
            // The database is whole, and a run sees to the files.
        }

        return WarehouseFile.OpenForReading(output.Database, wait);
    }

    /// <summary>Drafts a file. Thread-safe.</summary>
    /// <param name="write">Is given the path to write to.</param>
    /// <returns>That path.</returns>
    public string Write(string pathUnderOutput, Action<string> write)
    {
        var draft = files.DraftOf(pathUnderOutput);
        write(draft);
        return draft;
    }

    /// <summary>Thread-safe.</summary>
    public void Remove(string pathUnderOutput) => removed.Add(Path.GetRelativePath(output.Root, Path.Combine(output.Root, pathUnderOutput)));

    /// <summary>Drafts a file that repeats something in the database.</summary>
    public void WriteCopy(string pathUnderOutput, Action<string> write)
    {
        Write(pathUnderOutput, write);
        copies.Add(pathUnderOutput);
    }

    /// <summary>
    /// For a table whose rows exist only in the database, and that the caller will change. It is created, or given the columns that
    /// it lacks, and is exported on commit.
    /// </summary>
    public void Ensure(TableDefinition table)
    {
        Maintain(table);
        Database.Changed.Add(table.Name);
    }

    /// <summary>The same for one that may stay as it is. It is exported if rows are appended, or its export is not current.</summary>
    public void Maintain(TableDefinition table)
    {
        Tables.Ensure(table);
        exported.Add(table);
    }

    /// <summary>Replaces all rows of such a table.</summary>
    public void Replace<TRow>(List<TRow> rows)
        where TRow : notnull
    {
        Maintain(TableDefinition.Of<TRow>());
        Tables.Replace(rows);
    }

    /// <summary>Sets a value in pipeline_state.</summary>
    public void Remember(string key, string value)
    {
        Ensure(TableDefinition.Of<PipelineState>());
        Database.Execute("DELETE FROM pipeline_state WHERE key = ?", key);
        Database.Append([new PipelineState(key, value)]);
    }

    /// <summary>Closes the database too.</summary>
    /// <param name="hasCheckedAll">Whether every table is now known to hold what pipeline_table says.</param>
    public void Commit(bool hasCheckedAll = false)
    {
        var id = $"{Guid.NewGuid():N}";
        Remember(PipelineState.ChangeKey, id);
        Tables.Finish();
        foreach (var table in exported.Where(NeedsExport))
        {
            var select = $"SELECT {table.SelectList} FROM {Sql.Name(table.Name)}";
            WriteCopy(ExportName(table.Name), path => ParquetFile.Export(Database, table, select, path, Crs));
        }

        cancellation.ThrowIfCancellationRequested();
        files.Prepare(id, removed);
        Database.Execute("COMMIT");
        files.Finish(isCommitted: true);
        Database.Dispose();
        if (hasCheckedAll || seal is not null)
        {
            Seal.Renew(output, seal, copies);
        }
    }

    /// <summary>Without a commit, all is as it was.</summary>
    public void Dispose()
    {
        database?.Dispose();
        try
        {
            // A commit that failed may yet have reached the disk, so the database is asked.
            Settle(output, TimeSpan.Zero, CancellationToken.None);
        }
        catch (Exception error) when (error is TryLaterException or InputException or IOException or UnauthorizedAccessException)
        {
            // The first error is the one to report, and the next command tries again.
        }
    }

    private bool NeedsExport(TableDefinition table) =>
        Database.Changed.Contains(table.Name) || seal?.Covers(output, ExportName(table.Name)) != true;

    private Database Begin()
    {
        database = WarehouseFile.OpenForWriting(output.Database, wait, cancellation);
        seal = Seal.Find(output);

        // Trying this on every column of text takes a fifth of publishing, and saves a hundredth of the file.
        database.Execute("SET disabled_compression_methods = 'fsst'");

        // A change larger than this goes straight to the file, and is not written to the log first.
        database.Execute("SET checkpoint_threshold = '1MB'; BEGIN");
        return database;
    }
}
