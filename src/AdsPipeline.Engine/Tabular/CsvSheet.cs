using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace AdsPipeline.Engine.Tabular;

/// <summary>Splits delimited text, with the separator that a sep= line declares or that yields the best header.</summary>
internal static class CsvSheet
{
    private static readonly char[] Separators = [',', ';', '\t', '|'];

    public static Sheet Read(string text, string path, IReadOnlyList<string> required)
    {
        var separator = Declared(text) ?? Separators.MaxBy(candidate => Fitness(text, candidate, required));
        return new Sheet([.. Split(text, separator, line => throw UnclosedQuote(path, line))], Separator: separator);
    }

    public static bool HasColumns(string text, IReadOnlyList<string> required) =>
        Separators.Append(Declared(text) ?? ',')
            .Any(separator => Fitness(text, separator, required).RequiredFound == required.Count);

    private static char? Declared(string text) =>
        text.AsSpan().TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not '\n' and var separator, ..] ? separator : null;

    private static (int RequiredFound, int RowsThatFit, int Width) Fitness(string text, char separator, IReadOnlyList<string> required)
    {
        var sheet = new Sheet([.. Split(text, separator, _ => { }).Take(2 * Header.SearchedRows)]);
        if (Header.Find(sheet, required) is not { } header)
        {
            return default;
        }

        // Any separator that is absent splits a file into one neat column, so that counts for little.
        var fitting = sheet.Rows.Skip(header.RowIndex).Count(row => row.Cells.Length == header.Row.Cells.Length);
        return (header.RequiredFound, header.Width > 1 ? fitting : fitting == sheet.Rows.Count ? 0 : -1, header.Width);
    }

    private static IEnumerable<SheetRow> Split(string text, char separator, Action<int> onUnclosedQuote)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
            IgnoreBlankLines = false,
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            var raw = parser.RawRecord;
            if (raw.AsSpan().Count('"') % 2 == 1 && (raw.AsSpan().TrimEnd().Contains('\n') || EndsInQuotes(raw, separator)))
            {
                onUnclosedQuote(line);
            }

            var row = new SheetRow(line, [.. parser.Record!.Select(field => new Cell(field.Trim()))]);
            if (row.FilledCells > 0 && !IsRemark(raw, line))
            {
                yield return row;
            }
        }
    }

    /// <summary>Whether the text stops inside a quoted value, as a file that was cut short does.</summary>
    private static bool EndsInQuotes(string raw, char separator) =>
        raw.LastIndexOf('"') is var opening && (opening == 0 || raw[opening - 1] == separator) && !raw.EndsWith('\n');

    private static bool IsRemark(string raw, int line) =>
        (raw.StartsWith("# ", StringComparison.Ordinal) && !raw.StartsWith("# of ", StringComparison.OrdinalIgnoreCase))
        || raw.StartsWith("```", StringComparison.Ordinal)
        || (line == 1 && Declared(raw) is not null);

    private static InputException UnclosedQuote(string path, int line) =>
        new($"{path}, row {line}: a quotation mark is never closed, so it swallows any rows below. "
            + "Close or remove it or, if the file was cut short, get it again.");
}
