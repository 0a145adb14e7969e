using System.Diagnostics;
using System.Globalization;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Warehouse;

[Table("pipeline_metadata",
    "Facts about the whole database: format_version, and the CRS of every geom_wkb as crs_name, crs_code and crs_wkt.")]
internal sealed record MetadataRow([Column("The fact's name.")] string Key, [Column("Its value.")] string? Value);

/// <summary>
/// Opens ads.duckdb. A reader in another process blocks a writer, and the reverse, so both wait and then give up with exit 75.
/// </summary>
internal static class WarehouseFile
{
    /// <summary>Raise it, and add a migration, when a change would mislead or break an earlier release or its stored rows.</summary>
    public const int FormatVersion = 1;
    public const string FormatVersionKey = "format_version";

    public static readonly TimeSpan DefaultWait = TimeSpan.FromSeconds(30);

    public static Database OpenForReading(string path, TimeSpan? wait = null, CancellationToken cancellation = default) => File.Exists(path)
        ? Open(path, readOnly: true, wait ?? DefaultWait, cancellation)
        : throw new InputException($"{path}: there are no results here yet. Run `adspipe run` first, or name their folder with --output.");

    /// <summary>Creates the database if there is none.</summary>
    public static Database OpenForWriting(string path, TimeSpan? wait = null, CancellationToken cancellation = default)
    {
        if (!File.Exists(path))
        {
            Create(path);
        }

        return Open(path, readOnly: false, wait ?? DefaultWait, cancellation);
    }

    public static string? Metadata(Database database, string key) =>
        database.HasTable(TableDefinition.Of<MetadataRow>().Name) ? database.Rows<MetadataRow>("WHERE key = ?", key)
            .FirstOrDefault()?.Value : null;

    /// <summary>Under another name first, because DuckDB cannot open a file whose creation was cut short.</summary>
    private static void Create(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.Delete(path + ".wal");
        DraftFile.Write(path, draft =>
        {
            using var database = Database.Open(draft, readOnly: false);
            database.Ensure(TableDefinition.Of<MetadataRow>());
            database.Append([new MetadataRow(FormatVersionKey, $"{FormatVersion}")]);
            database.Execute("CHECKPOINT");
        });
    }

    private static Database Open(string path, bool readOnly, TimeSpan wait, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); ; cancellation.WaitHandle.WaitOne(200))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return Checked(Database.Open(path, readOnly), path);
            }
            catch (DuckDBException error) when (IsLocked(error))
            {
                if (waited.Elapsed >= wait)
                {
                    throw new TryLaterException(
                        $"{path} is locked by another program, and still was after {wait.TotalSeconds:0} s. "
                        + $"Close it there and try again; all work is kept. ({error.Message.Split(" See also")[0]})",
                        error);
                }
            }
            catch (DuckDBException error)
            {
                throw new InputException(
                    $"{path}: cannot be opened: {error.Message} If it is damaged, move it away and run again to rebuild it.", error);
            }
        }
    }

    private static bool IsLocked(DuckDBException error) =>
        error.Message.Contains("Could not set lock", StringComparison.Ordinal)
            || error.Message.Contains("already open", StringComparison.Ordinal);

    private static Database Checked(Database database, string path)
    {
        if (Metadata(database, FormatVersionKey) is { } stored
            && !(int.TryParse(stored, CultureInfo.InvariantCulture, out var version) && version <= FormatVersion))
        {
            database.Dispose();
            throw new InputException(
                $"{path} has format version {stored}, which is newer than this adspipe knows ({FormatVersion}). Upgrade adspipe; "
                + "nothing was changed.");
        }

        return database;
    }
}
