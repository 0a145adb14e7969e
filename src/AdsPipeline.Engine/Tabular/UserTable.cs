namespace AdsPipeline.Engine.Tabular;

/// <summary>
/// A table that a user supplies, as CSV, Excel or Parquet, told apart by content. Columns are named without regard to case, spacing
/// or punctuation, and "x|easting" names one column by its alternatives, the first that is present winning.
/// Every fault is an <see cref="InputException"/> that names the place. A table belongs to one thread.
/// </summary>
internal sealed class UserTable
{
    private static readonly string[] TotalLabels = ["total", "totals", "grandtotal", "sum"];

    private readonly Header header;
    private readonly List<SheetRow> body;
    private readonly ILookup<string, int> columnsByKey;
    private readonly Dictionary<string, int?> resolved = [];
    private readonly Dictionary<int, DecimalMarks> provenMarks = [];

    private UserTable(string path, Header header, IReadOnlyList<string> required)
    {
        Path = path;
        this.header = header;
        Columns = [.. header.Row.Cells.Where(cell => !cell.IsEmpty).Select(cell => PlainText.Of(cell.Text))];
        columnsByKey = header.Row.Cells.Index().ToLookup(cell => Header.Key(cell.Item.Text), cell => cell.Index);
        body = [.. header.Sheet.Rows.Skip(header.RowIndex + 1)];
        if (body.Count > 1 && TotalLabels.Contains(Header.Key(body[^1].Cells.First(cell => !cell.IsEmpty).Text)))
        {
            body.RemoveAt(body.Count - 1);
        }

        Rows = [.. body.Select(row => new UserRow(this, row))];
        Require(required);
        CheckRowWidths();
    }

    public string Path { get; }

    /// <summary>The column names as the user wrote them.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The rows below the header, without empty ones or a closing row of totals. There may be none.</summary>
    public IReadOnlyList<UserRow> Rows { get; }

    private string Place => header.Sheet.Name is { } sheet ? $"{Path}, sheet '{sheet}'" : Path;

    /// <summary>Reads the table whose header has the required columns, wherever in the file or workbook it starts.</summary>
    public static UserTable Read(string path, params IReadOnlyList<string> required) => ReadAs(path, path, required);

    /// <param name="name">What messages call a file that was downloaded or unpacked.</param>
    public static UserTable ReadAs(string name, string path, params IReadOnlyList<string> required) =>
        Read(TableFile.Read(name, path), required);

    /// <summary>Null if no header in the file has the required columns.</summary>
    public static UserTable? TryRead(TableFile file, params IReadOnlyList<string> required) =>
        file.HasColumns(required) ? Read(file, required) : null;

    public static UserTable Read(TableFile file, params IReadOnlyList<string> required)
    {
        var name = file.Name;
        var sheets = file.Sheets(required);
        var headers = sheets.Select(sheet => Header.Find(sheet, required)).OfType<Header>().ToList();
        var complete = headers.Where(header => header.RequiredFound == required.Count && header.Row != header.Sheet.Rows[^1]).ToList();
        if (required.Count > 0 && complete.Count > 1)
        {
            var names = string.Join(" and ", complete.Select(header => $"'{header.Sheet.Name}'"));
            throw new InputException($"{name}: sheets {names} each have the needed columns. Hide or remove all but one.");
        }

        var best = (complete.Count > 0 ? complete : headers).MaxBy(header => (header.RequiredFound, header.Width))
            ?? throw new InputException($"{name} is empty. It needs a row of column names and the data below it.");
        return new UserTable(name, best, required);
    }

    public bool Has(string column) => Find(column) is not null;

    /// <summary>Refuses a table without these columns, naming all that are missing. Afterwards each answers to its first name.</summary>
    public void Require(params IReadOnlyList<string> columns)
    {
        var missing = columns.Where(column => !Has(column)).Select(column => $"'{column.Replace("|", "' or '")}'").ToList();
        if (missing.Count > 0)
        {
            var found = string.Join(", ", Columns.Take(30).Select(Shorten));
            throw Error($"no column {string.Join(", no column ", missing)}. The columns found are: {found}. Add or rename a column.");
        }

        foreach (var column in columns)
        {
            resolved[column.Split('|')[0]] = Find(column);
        }
    }

    /// <summary>An exception, to throw, about the table as a whole.</summary>
    public InputException Error(string message) => new($"{Place}: {message}");

    internal InputException Error(int line, string column, string message)
    {
        var name = Find(column) is { } index ? header.Row[index].Text : column.Split('|')[0];
        return new InputException($"{Place}, row {line}, column '{name}': {message}");
    }

    internal static string Shorten(string text) => text.Length <= 40 ? text : text[..40] + "...";

    internal int? Find(string column)
    {
        if (!resolved.TryGetValue(column, out var index))
        {
            var matches = Header.Keys(column).Select(key => columnsByKey[key].ToList()).FirstOrDefault(found => found.Count > 0);
            if (matches is [var first, var second, ..])
            {
                throw Error($"columns {first + 1} and {second + 1} are both named '{header.Row[first].Text}'. Rename or remove one.");
            }

            resolved[column] = index = matches?[0];
        }

        return index;
    }

    /// <summary>The decimal mark for a number such as 1,234: the one that its column proves, or else the whole table.</summary>
    internal DecimalMarks DecimalMarkFor(string text, int column)
    {
        if (ProvenMarks(column) is not DecimalMarks.None and var marks)
        {
            return marks;
        }

        // Where commas are decimal marks, spreadsheets separate cells with semicolons.
        return header.Sheet.Separator is ',' && text.Contains('.')
            ? DecimalMarks.Point
            : Enumerable.Range(0, header.Row.Cells.Length).Aggregate(DecimalMarks.None, (all, other) => all | ProvenMarks(other));
    }

    private DecimalMarks ProvenMarks(int column)
    {
        if (!provenMarks.TryGetValue(column, out var marks))
        {
            provenMarks[column] = marks = body.Aggregate(DecimalMarks.None, (all, row) => all | NumberText.Read(row[column].Text).Proves);
        }

        return marks;
    }

    private void CheckRowWidths()
    {
        var width = header.Row.Cells.Length;
        if (header.Sheet.Separator is { } separator && body.Find(row => row.Cells.Skip(width).Any(cell => !cell.IsEmpty)) is { } wide)
        {
            throw new InputException(
                $"{Place}, row {wide.Line}: {wide.Cells.Length} values under {width} column names. "
                + $"Put quotation marks around any value that contains '{separator}', or name the extra column.");
        }
    }
}
