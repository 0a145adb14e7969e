using System.Diagnostics;
using System.Globalization;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Warehouse;

[Table("pipeline_metadata",
    "Facts about the whole database: format_version, and the CRS of every geom_wkb as crs_name, crs_code and crs_wkt.")]
internal sealed record MetadataRow([Column("The fact's name.")] string Key, [Column("Its value.")] string? Value);

/// <summary>
/// Opens ads.duckdb. A writer in another process blocks everyone, who wait and then give up with exit 75.
/// Readers block nobody, where the system can replace an open file.
/// </summary>
internal static class WarehouseFile
{
    /// <summary>
    /// Raise it when an earlier release would mislead by writing to the database. New tables and columns need no migration of their own.
    /// Format 2 records which results belong together, which a release of format 1 would not keep true.
    /// </summary>
    public const int FormatVersion = 2;
    public const string FormatVersionKey = "format_version";

    public static readonly TimeSpan DefaultWait = TimeSpan.FromSeconds(30);

    private const string ThisProgram = "This program itself has it open.";

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    public static Database OpenForReading(string path, TimeSpan? wait = null, CancellationToken cancellation = default)
    {
        if (!Exists(path))
        {
            throw new InputException(
                $"{path}: there are no results here yet. Run `adspipe run` first, or name their folder with --output.");
        }

        var limit = wait ?? DefaultWait;
        for (var waited = Stopwatch.StartNew(); ; cancellation.WaitHandle.WaitOne(Pause))
        {
            cancellation.ThrowIfCancellationRequested();
            if (TryOpen(path, readOnly: true, out var holder) is { } database)
            {
                return database;
            }

            if (waited.Elapsed >= limit)
            {
                throw StillLocked(path, limit, holder);
            }
        }
    }

    /// <summary>Creates the database if there is none. To change files along with it, use OutputChange.</summary>
    public static Database OpenForWriting(string path, TimeSpan? wait = null, CancellationToken cancellation = default)
    {
        var file = Resolve(path);
        WarehouseDraft.Sweep(file);
        if (!File.Exists(file))
        {
            Create(file);
        }

        var limit = wait ?? DefaultWait;
        string? irreplaceable = null;
        for (var waited = Stopwatch.StartNew(); ; cancellation.WaitHandle.WaitOne(Pause))
        {
            cancellation.ThrowIfCancellationRequested();
            var isLastTry = waited.Elapsed >= limit;
            var database = TryOpen(path, readOnly: false, out var holder);
            var mayCopy = database is null && irreplaceable is null && holder != ThisProgram;
            if (mayCopy && (isLastTry || waited.Elapsed >= HeldDatabase.WorthWaiting(file)))
            {
                using (var keepsWritersOut = TryOpen(path, readOnly: true, out _))
                {
                    irreplaceable = keepsWritersOut is null ? null : HeldDatabase.TryReplace(file);
                }

                database = TryOpen(path, readOnly: false, out holder);
            }

            if (database is not null)
            {
                return database;
            }

            if (isLastTry)
            {
                throw StillLocked(path, limit, irreplaceable is null ? holder : $"{holder} It cannot be replaced here: {irreplaceable}");
            }
        }
    }

    /// <summary>False also for a link that leads nowhere yet.</summary>
    public static bool Exists(string path) => File.Exists(Resolve(path));

    public static string? Metadata(Database database, string key) =>
        database.HasTable(TableDefinition.Of<MetadataRow>().Name)
            ? database.Scalar("SELECT value FROM pipeline_metadata WHERE key = ?", key) as string
            : null;

    /// <summary>The file itself, so that replacing it leaves a link to it in place.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>Under another name first, because DuckDB cannot open a file whose creation was cut short.</summary>
    private static void Create(string file)
    {
        // A log without its database may hold the last changes to one that was moved away.
        if (File.Exists(file + ".wal"))
        {
            File.Move(file + ".wal", $"{file}.wal.orphan-{Guid.NewGuid():N}");
        }

        WarehouseDraft.Write(file, draft =>
        {
            using var database = Database.Open(draft, readOnly: false);
            database.Ensure(TableDefinition.Of<MetadataRow>());
            database.Append([new MetadataRow(FormatVersionKey, $"{FormatVersion}")]);
            database.Execute("CHECKPOINT");
        });
    }

    /// <summary>Null if it is locked.</summary>
    /// <param name="holder">Then a sentence on who holds it.</param>
    private static Database? TryOpen(string path, bool readOnly, out string holder)
    {
        holder = ThisProgram;
        Database? database = null;
        try
        {
            database = Database.Open(path, readOnly);

            // Connections of one process share an instance, which keeps the mode of the first.
            if (!readOnly && database.Scalar("SELECT current_setting('access_mode')") is "read_only")
            {
                return null;
            }

            CheckFormat(database, path);
            var opened = database;
            database = null;
            return opened;
        }
        catch (DuckDBException error) when (error.Message.Contains("different configuration", StringComparison.Ordinal))
        {
            return null;
        }
        catch (DuckDBException error) when (IsLocked(error))
        {
            holder = error.Message.Split(" See also")[0];
            return null;
        }
        catch (DuckDBException error) when (!error.Message.Contains("No space left", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{path}: cannot be opened: {error.Message} If it is damaged, move it away and run again to rebuild it.", error);
        }
        finally
        {
            database?.Dispose();
        }
    }

    private static bool IsLocked(DuckDBException error) =>
        error.Message.Contains("Could not set lock", StringComparison.Ordinal)
            || error.Message.Contains("already open", StringComparison.Ordinal);

    private static TryLaterException StillLocked(string path, TimeSpan wait, string holder) => new(
        $"{path} is locked by another program, and still was after {wait.TotalSeconds:0} s. "
        + $"Close it there and try again; all work is kept. ({holder})");

    private static void CheckFormat(Database database, string path)
    {
        if (Metadata(database, FormatVersionKey) is not { } stored)
        {
            return;
        }

        if (!int.TryParse(stored, CultureInfo.InvariantCulture, out var version) || version > FormatVersion)
        {
            throw new InputException(
                $"{path} has format version {stored}, which is newer than this adspipe knows ({FormatVersion}). Upgrade adspipe; "
                + "nothing was changed.");
        }

        database.IsOfEarlierFormat = version < FormatVersion;
    }
}
