using System.Globalization;
using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Tabular;

/// <summary>Reads a Parquet file through an in-memory DuckDB. Rows are numbered from 1.</summary>
internal static partial class ParquetSheet
{
    public const long MaxCells = 100_000_000;

    public static bool IsParquet(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PAR1"u8);

    /// <summary>The path as SQL text that matches this one file.</summary>
    public static string PathLiteral(string path) =>
        $"'{GlobCharacter().Replace(Path.GetFullPath(path), "[$0]").Replace("'", "''")}'";

    public static Sheet Read(string path)
    {
        try
        {
            using var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false;threads=1");
            connection.Open();
            var columns = Query(connection, "DESCRIBE SELECT * FROM {0}", path).ToList();
            var count = long.Parse(Query(connection, "SELECT count(*)::VARCHAR FROM {0}", path).Single()[0], CultureInfo.InvariantCulture);
            if ((double)count * columns.Count > MaxCells)
            {
                throw new InputException($"{path} has more than the limit of {MaxCells:N0} cells. Split it, or drop unused columns.");
            }

            var isNumeric = columns.Select(column => NumericType().IsMatch(column[1])).ToArray();
            var rows = Query(connection, "SELECT COLUMNS(*)::VARCHAR FROM {0}", path)
                .Select((values, index) => new SheetRow(index + 1, [.. values.Zip(isNumeric, ToCell)]))
                .Where(row => row.FilledCells > 0);
            return new Sheet([new SheetRow(0, [.. columns.Select(column => new Cell(column[0].Trim()))]), .. rows]);
        }
        catch (DuckDBException error)
        {
            throw new InputException($"{path} is not a readable Parquet file ({error.Message.Split('\n')[0]}). Export it again.", error);
        }
    }

    private static Cell ToCell(string text, bool isNumeric)
    {
        if (!isNumeric || !double.TryParse(text, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number))
        {
            return new Cell(text.Trim());
        }

        // Data frames keep whole-number identifiers as doubles, and 7.0 must match the 7 of another table.
        return new Cell(text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text, number);
    }

    private static IEnumerable<string[]> Query(DuckDBConnection connection, string template, string path)
    {
        using var command = connection.CreateCommand();
        command.CommandText = template.Replace(
            "{0}", $"read_parquet({PathLiteral(path)}, hive_partitioning = false)");
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(column => reader.GetValue(column) as string ?? "")];
        }
    }

    [GeneratedRegex(@"^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(.*\))$")]
    private static partial Regex NumericType();

    [GeneratedRegex(@"[\[*?]")]
    private static partial Regex GlobCharacter();
}
