using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace AdsPipeline.Engine.Tabular;

internal enum RowFormat
{
    /// <summary>Aligned columns for people, with rounded numbers.</summary>
    Table,

    /// <summary>A header, full precision, true and false, and NULL as empty.</summary>
    Csv,

    /// <summary>A list with one object a row, in full precision.</summary>
    Json,
}

/// <summary>Writes result rows. CSV and JSON are streamed, and each row is spelled before the next is asked for.</summary>
internal static class RowWriter
{
    /// <param name="forSpreadsheet">Puts an apostrophe before CSV text that a spreadsheet would run as a formula.</param>
    public static void Write(
        TextWriter output, RowFormat format, IReadOnlyList<string> columns, IEnumerable<object?[]> rows, bool forSpreadsheet = false)
    {
        switch (format)
        {
            case RowFormat.Csv:
                WriteCsv(output, columns, rows, forSpreadsheet);
                break;
            case RowFormat.Json:
                WriteJson(output, columns, rows);
                break;
            default:
                WriteTable(output, columns, rows);
                break;
        }

        output.Flush();
    }

    /// <summary>Writes a CSV file that people will open in a spreadsheet. It appears whole or not at all.</summary>
    public static void WriteCsvFile(string path, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
    {
        try
        {
            DraftFile.Write(path, draft =>
            {
                using var file = new StreamWriter(draft);
                Write(file, RowFormat.Csv, columns, rows, forSpreadsheet: true);
            });
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be written. Check that its folder exists and that you may write there.", error);
        }
    }

    private static void WriteCsv(TextWriter output, IReadOnlyList<string> columns, IEnumerable<object?[]> rows, bool forSpreadsheet)
    {
        using var csv = new CsvWriter(output, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }, leaveOpen: true);
        foreach (var row in rows.Prepend([.. columns]))
        {
            foreach (var value in row)
            {
                var text = ValueText.Exact(value);
                if (forSpreadsheet && value is string && text.TrimStart() is ['=' or '+' or '-' or '@', ..])
                {
                    text = "'" + text;
                }

                // Quotes tell empty text from NULL, and keep outer spaces.
                csv.WriteField(text, shouldQuote: value is "" || text is [' ', ..] or [.., ' '] || text.AsSpan().ContainsAny(",\"\r\n"));
            }

            csv.NextRecord();
        }
    }

    private static void WriteJson(TextWriter output, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
    {
        var names = DistinctNames(columns).Select(ValueText.Json).ToList();
        var isFirst = true;
        foreach (var row in rows)
        {
            output.Write(isFirst ? "[\n  {" : ",\n  {");
            output.Write(string.Join(", ", names.Zip(row, (name, value) => $"{name}: {ValueText.Json(value)}")));
            output.Write('}');
            isFirst = false;
        }

        output.Write(isFirst ? "[]\n" : "\n]\n");
    }

    // A join can repeat a column name, and a JSON reader would keep only one of the values.
    private static IEnumerable<string> DistinctNames(IReadOnlyList<string> columns)
    {
        var used = new HashSet<string>();
        foreach (var column in columns)
        {
            var name = column;
            for (var copy = 1; !used.Add(name); copy++)
            {
                name = $"{column}_{copy}";
            }

            yield return name;
        }
    }

    private static void WriteTable(TextWriter output, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
    {
        var isNumeric = new bool[columns.Count];
        List<string[]> lines = [[.. columns.Select(ValueText.Readable)]];
        foreach (var row in rows)
        {
            lines.Add([.. row.Select(ValueText.Readable)]);
            for (var column = 0; column < row.Length; column++)
            {
                isNumeric[column] |= ValueText.IsNumber(row[column]);
            }
        }

        var widths = columns.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
        lines.Insert(1, [.. widths.Select(width => new string('-', width))]);
        foreach (var line in lines)
        {
            var cells = line.Select((text, column) => isNumeric[column] ? text.PadLeft(widths[column]) : text.PadRight(widths[column]));
            output.Write(string.Join("  ", cells).TrimEnd() + "\n");
        }
    }
}
