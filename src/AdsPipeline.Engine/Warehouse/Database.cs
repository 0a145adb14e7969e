using System.Data.Common;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Warehouse;

/// <summary>One connection to DuckDB, which belongs to one thread. Parameters are written as ? in the SQL.</summary>
internal sealed class Database : IDisposable
{
    // Work units already fill the cores, and one thread writes the same bytes every time.
    private static readonly Lazy<DuckDBConnection> Memory = new(() => Connect(":memory:", ("threads", "1")));

    private readonly DuckDBConnection connection;

    private Database(DuckDBConnection connection) => this.connection = connection;

    public string Path => connection.DataSource;

    /// <summary>Whether no run of this release has published to it yet, so that its tables may lack columns.</summary>
    public bool IsOfEarlierFormat { get; set; }

    /// <summary>The tables whose exports are out of date. <see cref="Append"/> adds to it.</summary>
    public HashSet<string> Changed { get; } = [];

    /// <summary>A connection without a file, for reading and writing Parquet. Its TEMP tables and views are its own.</summary>
    public static Database InMemory()
    {
        var copy = Memory.Value.Duplicate();
        copy.Open();
        return new Database(copy);
    }

    /// <summary>For ads.duckdb use <see cref="WarehouseFile"/>, which waits for locks and checks the format version.</summary>
    public static Database Open(string path, bool readOnly) => new(Connect(path, ("access_mode", readOnly ? "READ_ONLY" : "READ_WRITE")));

    public static object? ValueAt(DbDataReader reader, int ordinal)
    {
        var value = reader.IsDBNull(ordinal) ? null : reader.GetValue(ordinal);
        if (value is not Stream blob)
        {
            return value;
        }

        using (blob)
        {
            var bytes = new byte[blob.Length];
            blob.ReadExactly(bytes);
            return bytes;
        }
    }

    /// <summary>Whether the machine is at fault, and not the statement.</summary>
    public static bool IsOutOfResources(DuckDBException error) =>
        error.Message.Contains("IO Error", StringComparison.Ordinal) || error.Message.Contains("Out of Memory", StringComparison.Ordinal);

    /// <summary>DuckDB has no statement that drops a key.</summary>
    public static string HowToRemoveRules(string table) =>
        "Remove what is in the way and run again: an index with DROP INDEX, or all keys and constraints, keeping the rows, with "
        + $"CREATE OR REPLACE TABLE {table} AS FROM {table}. A table whose foreign key refers to it must lose that key first.";

    public void Execute(string sql, params object?[] parameters)
    {
        using var command = Command(sql, parameters);
        command.ExecuteNonQuery();
    }

    /// <summary>The first value of the first row, or null.</summary>
    public object? Scalar(string sql, params object?[] parameters) => Query(sql, parameters).Rows.FirstOrDefault()?[0];

    public (IReadOnlyList<string> Columns, List<object?[]> Rows) Query(string sql, params object?[] parameters) =>
        Stream(sql, parameters, (columns, rows) => (columns, rows.ToList()));

    /// <summary>Hands the rows over as they come. They are valid only inside <paramref name="consume"/>.</summary>
    public T Stream<T>(string sql, object?[] parameters, Func<IReadOnlyList<string>, IEnumerable<object?[]>, T> consume)
    {
        using var command = Command(sql, parameters);
        using var reader = command.ExecuteReader();
        IEnumerable<object?[]> Rows()
        {
            while (reader.Read())
            {
                yield return [.. Enumerable.Range(0, reader.FieldCount).Select(ordinal => ValueAt(reader, ordinal))];
            }
        }

        return consume([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)], Rows());
    }

    /// <summary>
    /// A table's rows. <paramref name="clauses"/> follows FROM table, as in "WHERE year = ? ORDER BY agent".
    /// A column that an earlier release did not write is NULL.
    /// </summary>
    public List<TRow> Rows<TRow>(string clauses = "", params object?[] parameters)
    {
        var table = TableDefinition.Of<TRow>();
        var stored = IsOfEarlierFormat || table.Accumulates ? ColumnsOf(table.Name) : null;
        var values = table.Columns.Select(column => stored?.Contains(column.Name) == false
            ? $"NULL::{column.SqlType} AS {Sql.Name(column.Name)}"
            : Sql.Name(column.Name));
        return Select<TRow>($"SELECT {string.Join(", ", values)} FROM {Sql.Name(table.Name)} {clauses}", parameters);
    }

    /// <summary>The rows of a SELECT that gives the record's columns in order.</summary>
    public List<TRow> Select<TRow>(string sql, params object?[] parameters)
    {
        var (table, rows) = (TableDefinition.Of<TRow>(), new List<TRow>());
        using var command = Command(sql, parameters);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            rows.Add((TRow)table.ReadRow(reader));
        }

        return rows;
    }

    /// <summary>Adds rows to the record's table, which may have other columns too.</summary>
    public void Append<TRow>(IEnumerable<TRow> rows)
        where TRow : notnull
    {
        var table = TableDefinition.Of<TRow>();
        var all = rows.ToList();
        if (all.Count == 0)
        {
            return;
        }

        try
        {
            Changed.Add(table.Name);
            Execute($"INSERT INTO {Sql.Name(table.Name)} ({table.SelectList}) {Hold(all)}");
        }
        catch (DuckDBException error) when (error.Message.Contains("Constraint Error", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{Path}: a key or constraint that you added to {table.Name} refuses its new rows. Nothing was published. "
                + $"{HowToRemoveRules(table.Name)} DuckDB said: {error.Message}",
                error);
        }
    }

    /// <summary>Puts rows in a temporary table, until the next call.</summary>
    /// <returns>The SELECT that gives them.</returns>
    public string Hold<TRow>(IEnumerable<TRow> rows)
        where TRow : notnull
    {
        const string Held = "pipeline_held_rows";
        var table = TableDefinition.Of<TRow>();
        Execute($"CREATE OR REPLACE TEMP TABLE {Held} {table.ColumnsSql}");
        using var appender = connection.CreateAppender(Held);
        new RowAppender<TRow>(table).Append(rows, appender);
        return $"FROM {Held}";
    }

    /// <summary>Creates the table, with its comments, unless it exists. OutputChange.Ensure also adds new columns.</summary>
    public void Ensure(TableDefinition table)
    {
        if (!HasTable(table.Name))
        {
            Execute($"CREATE TABLE {Sql.Name(table.Name)} {table.ColumnsSql}; {table.CommentsSql}");
        }
    }

    public IReadOnlyList<string> ColumnsOf(string table) => Query($"FROM {Sql.Name(table)} LIMIT 0").Columns;

    public bool HasTable(string name) =>
        Scalar("SELECT 1 FROM duckdb_tables() WHERE schema_name = 'main' AND database_name = current_database() AND table_name = ?",
            name) is not null;

    /// <summary>Commits all of the work, or none if it throws.</summary>
    public void InTransaction(Action work)
    {
        using var transaction = connection.BeginTransaction();
        work();
        transaction.Commit();
    }

    public void Dispose() => connection.Dispose();

    private static DuckDBConnection Connect(string path, (string Key, string Value) option)
    {
        var settings = new DuckDBConnectionStringBuilder { DataSource = path, [option.Key] = option.Value };
        settings["autoinstall_known_extensions"] = "false";
        settings["memory_limit"] = "1GB";
        settings["enable_external_file_cache"] = "false";
        if (path == ":memory:")
        {
            settings["temp_directory"] = System.IO.Path.Combine(System.IO.Path.GetTempPath(), $"adspipe-{Environment.ProcessId}");
        }

        var connection = new DuckDBConnection(settings.ConnectionString);
        connection.Open();
        // The client library cannot read the GEOMETRY type that a GeoParquet file would otherwise give.
        using var command = connection.CreateCommand();
        command.CommandText = "SET GLOBAL enable_geoparquet_conversion = false";
        command.ExecuteNonQuery();
        return connection;
    }

    private DuckDBCommand Command(string sql, object?[] parameters)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var parameter in parameters)
        {
            command.Parameters.Add(new DuckDBParameter(parameter ?? DBNull.Value));
        }

        return command;
    }
}
