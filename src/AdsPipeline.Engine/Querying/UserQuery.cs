using System.Text.Json;
using System.Text.RegularExpressions;
using AdsPipeline.Engine.Warehouse;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Querying;

/// <summary>
/// Runs a user's SQL for printing. The client library fails on many values, such as an infinite date or a NULL in a list,
/// so DuckDB is asked for the text of every column that could hold one.
/// </summary>
internal sealed partial class UserQuery(Database database)
{
    private static readonly string[] SafeTypes = ["BOOLEAN", "INTEGER", "BIGINT", "DOUBLE", "VARCHAR", "BLOB"];
    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = 1000 };

    /// <summary>Runs the statements up to the first that gives rows, and hands those over as they come.</summary>
    public void Run(string sql, Action<IReadOnlyList<string>, IEnumerable<object?[]>> print)
    {
        var statements = SqlText.Statements(sql);
        foreach (var statement in statements)
        {
            var query = CallWord().Replace(statement, "FROM");
            if (ColumnsOf(query) is { } columns)
            {
                Print(query, columns, print);
                return;
            }

            if (TryPrintAsItIs(statement, print))
            {
                return;
            }
        }

        print([], []);
    }

    private static object? Read(TextForm? form, object? value)
    {
        if (form is null || value is null)
        {
            return value;
        }

        using var json = JsonDocument.Parse((string)value, AnyDepth);
        return form.Read(json.RootElement);
    }

    /// <summary>Null if it is no query, or a wrong one; running it will tell which.</summary>
    private List<(string Name, string Type)>? ColumnsOf(string query)
    {
        try
        {
            return QueryWord().IsMatch(query)
                ? database.Query($"DESCRIBE {query}").Rows.ConvertAll(row => ((string)row[0]!, (string)row[1]!))
                : null;
        }
        catch (DuckDBException)
        {
            return null;
        }
    }

    private void Print(string query, List<(string Name, string Type)> columns, Action<IReadOnlyList<string>, IEnumerable<object?[]>> print)
    {
        var forms = columns.ConvertAll(column => SafeTypes.Contains(column.Type) ? null : TextForm.Of(column.Type));
        var values = forms.Select((form, place) => form is null ? $"#{place + 1}" : $"to_json(#{place + 1}::{form.Type})");

        // The query may end in a comment.
        database.Stream($"SELECT {string.Join(", ", values)} FROM (\n{query}\n)", [], (_, rows) =>
        {
            print(columns.ConvertAll(column => column.Name), rows.Select(row => forms.Zip(row, Read).ToArray()));
            return true;
        });
    }

    /// <summary>For SHOW, EXPLAIN, PRAGMA and the like, whose values are plain. False if it gives no rows, as SET does.</summary>
    private bool TryPrintAsItIs(string statement, Action<IReadOnlyList<string>, IEnumerable<object?[]>> print) =>
        database.Stream(statement, [], (columns, rows) =>
        {
            if (columns.Count > 0)
            {
                print(columns, rows);
            }

            return columns.Count > 0;
        });

    [GeneratedRegex(@"^CALL\b", RegexOptions.IgnoreCase)]
    private static partial Regex CallWord();

    [GeneratedRegex(@"^(\(|(SELECT|FROM|WITH|VALUES|TABLE|PIVOT|UNPIVOT|PIVOT_WIDER|PIVOT_LONGER)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex QueryWord();
}
