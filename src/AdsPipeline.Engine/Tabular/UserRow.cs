namespace AdsPipeline.Engine.Tabular;

/// <summary>One row of a <see cref="UserTable"/>. The Optional members give null for an empty cell or an absent column.</summary>
internal sealed class UserRow(UserTable table, SheetRow cells)
{
    private static readonly HashSet<string> MissingMarks =
        new(["", "NA", "N/A", "NaN", "NULL", "<Null>"], StringComparer.OrdinalIgnoreCase);

    /// <summary>The row's number in the user's editor or spreadsheet.</summary>
    public int Line => cells.Line;

    public string Text(string column) => OptionalText(column) ?? throw Missing(column, "a value");

    public string? OptionalText(string column) => table.Find(column) is { } index && !cells[index].IsEmpty ? cells[index].Text : null;

    /// <summary>Whether the column is absent, or the cell is empty or says NA, N/A, NaN or NULL.</summary>
    public bool IsMissing(string column) => MissingMarks.Contains(OptionalText(column) ?? "");

    /// <summary>A finite number.</summary>
    public double Number(string column) => OptionalNumber(column) ?? throw Missing(column, "a number");

    /// <summary>A finite number; NA, N/A, NaN and NULL count as empty.</summary>
    public double? OptionalNumber(string column)
    {
        if (table.Find(column) is not { } index || MissingMarks.Contains(cells[index].Text))
        {
            return null;
        }

        return cells[index].Number ?? Parse(column, index);
    }

    public int Integer(string column) => OptionalInteger(column) ?? throw Missing(column, "a whole number");

    public int? OptionalInteger(string column) => OptionalNumber(column) switch
    {
        null => null,
        { } value when !double.IsInteger(value) => throw Error(column, $"{Quoted(column)} is not a whole number. Correct it."),
        < int.MinValue or > int.MaxValue => throw Error(column, $"{Quoted(column)} is too large. Correct it."),
        { } value => (int)value,
    };

    public bool Boolean(string column) => OptionalBoolean(column) ?? throw Missing(column, "yes or no");

    public bool? OptionalBoolean(string column) => NumberText.ToAscii(OptionalText(column) ?? "").ToLowerInvariant() switch
    {
        "true" or "t" or "yes" or "y" or "1" or "1.0" => true,
        "false" or "f" or "no" or "n" or "0" or "0.0" => false,
        var text when MissingMarks.Contains(text) => null,
        _ => throw Error(column, $"{Quoted(column)} is neither yes nor no. Write yes, no, true, false, 1 or 0."),
    };

    /// <summary>An exception, to throw, that puts the file, row and column before the message.</summary>
    public InputException Error(string column, string message) => table.Error(Line, column, message);

    private double Parse(string column, int index)
    {
        var text = cells[index].Text;
        var number = NumberText.Read(text);
        if (!number.IsAmbiguous)
        {
            return number.WithPoint ?? number.WithComma
                ?? throw Error(column, $"{Quoted(column)} is not a number. Write one such as 1234.5, without units or remarks.");
        }

        return table.DecimalMarkFor(text, index) switch
        {
            DecimalMarks.Point => number.WithPoint!.Value,
            DecimalMarks.Comma => number.WithComma!.Value,
            _ => throw Error(
                column,
                $"{Quoted(column)} could mean {ValueText.Exact(number.WithPoint)} or {ValueText.Exact(number.WithComma)}. "
                + "Remove the thousands separator or, if it is a decimal mark, add a final 0."),
        };
    }

    private string Quoted(string column) => $"'{UserTable.Shorten(OptionalText(column) ?? "")}'";

    private InputException Missing(string column, string wanted)
    {
        table.Require(column);
        var found = OptionalText(column) is null ? "the cell is empty" : $"the cell says {Quoted(column)}";
        return Error(column, $"{found}. Enter {wanted}, or remove the row.");
    }
}
