namespace AdsPipeline.Engine.Tabular;

/// <summary>One row of a <see cref="UserTable"/>. The Optional members give null for an empty cell or an absent column.</summary>
internal sealed class UserRow(UserTable table, SheetRow cells)
{
    /// <summary>The row's number in the user's editor or spreadsheet.</summary>
    public int Line => cells.Line;

    public string Text(string column) => OptionalText(column) ?? throw Missing(column, "a value");

    public string? OptionalText(string column) =>
        table.Find(column) is { } index && PlainText.Of(cells[index].Text) is { Length: > 0 } text ? text : null;

    /// <summary>Whether the column is absent, or the cell is empty or says NA, N/A, NaN or NULL.</summary>
    public bool IsMissing(string column) => CellText.IsMissing(OptionalText(column) ?? "");

    /// <summary>A finite number.</summary>
    public double Number(string column) => OptionalNumber(column) ?? throw Missing(column, "a number");

    /// <summary>A finite number; NA, N/A, NaN and NULL count as empty.</summary>
    public double? OptionalNumber(string column) => WithDecimalMark(column, CellText.Number);

    /// <summary>A number, or a class such as 2-5.</summary>
    public double? OptionalCount(string column) => WithDecimalMark(column, CellText.Count);

    public int Integer(string column) => OptionalInteger(column) ?? throw Missing(column, "a whole number");

    public int? OptionalInteger(string column) => WithDecimalMark(column, WholeNumber) switch
    {
        null => null,
        { } value when !double.IsInteger(value) => throw Error(column, $"{Quoted(column)} is not a whole number. Correct it."),
        < int.MinValue or > int.MaxValue => throw Error(column, $"{Quoted(column)} is too large. Correct it."),
        { } value => (int)value,
    };

    /// <summary>A year, or the year of a date.</summary>
    public int Year(string column) => OptionalYear(column) ?? throw Missing(column, "a year of four digits");

    public int? OptionalYear(string column) => Understood(column, CellText.Year(Value(column)));

    public bool Boolean(string column) => OptionalBoolean(column) ?? throw Missing(column, "yes or no");

    public bool? OptionalBoolean(string column) => Understood(column, CellText.YesOrNo(Value(column)));

    /// <summary>A double where the file stores a number, and otherwise the text.</summary>
    public object? Value(string column) =>
        table.Find(column) is { } index && cells[index].Number is { } number ? number : OptionalText(column);

    /// <summary>As <see cref="Value"/>, but 15 for a cell that says 15%, which a spreadsheet stores as 0.15.</summary>
    public object? ValueInPercent(string column) =>
        table.Find(column) is { } index && cells[index] is { IsShownAsPercent: true, Number: { } share }
            ? Math.Round(100 * share, 10)
            : Value(column);

    /// <summary>From 15, or 15%.</summary>
    public double? OptionalPercent(string column) => ValueInPercent(column) switch
    {
        double percent => percent,
        string text when text.EndsWith('%') => Understood(column, CellText.Percent(text)),
        _ => OptionalNumber(column),
    };

    /// <summary>An exception, to throw, that puts the file, row and column before the message.</summary>
    public InputException Error(string column, string message) => table.Error(Line, column, message);

    /// <summary>Of the two readings of 1,200, only one is a whole number.</summary>
    private static Reading<double> WholeNumber(object? cell, DecimalMarks marks)
    {
        var isUnproven = marks == DecimalMarks.None && cell is string text && text.Contains(',');
        return CellText.Number(cell, isUnproven ? DecimalMarks.Point : marks);
    }

    private double? WithDecimalMark(string column, Func<object?, DecimalMarks, Reading<double>> read)
    {
        var cell = Value(column);
        var marks = cell is string text && text.AsSpan().ContainsAny(",.，．") && !HasOneReading(text)
            ? table.DecimalMarkFor(text, table.Find(column)!.Value)
            : DecimalMarks.None;
        return Understood(column, read(cell, marks));
    }

    private static bool HasOneReading(string text) => NumberText.Read(text) is { IsNumber: true, IsAmbiguous: false };

    private T? Understood<T>(string column, Reading<T> reading)
        where T : struct =>
        reading.Problem is { } problem ? throw Error(column, $"{Quoted(column)} {problem}") : reading.Value;

    private string Quoted(string column) => $"'{UserTable.Shorten(OptionalText(column) ?? "")}'";

    private InputException Missing(string column, string wanted)
    {
        table.Require(column);
        var found = OptionalText(column) is null ? "the cell is empty" : $"the cell says {Quoted(column)}";
        return Error(column, $"{found}. Enter {wanted}, or remove the row.");
    }
}
