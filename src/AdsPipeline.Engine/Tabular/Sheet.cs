namespace AdsPipeline.Engine.Tabular;

/// <summary>A cell's trimmed text, and its value if the file stores it as a number.</summary>
internal readonly record struct Cell(string Text, double? Number = null)
{
    public static Cell Empty { get; } = new("");

    /// <summary>Whether a spreadsheet shows the number as a percentage: 0.15 as 15%.</summary>
    public bool IsShownAsPercent { get; init; }

    public bool IsEmpty => Text.Length == 0;
}

/// <summary>The cells of one line or spreadsheet row, numbered as the user's editor shows it.</summary>
internal sealed record SheetRow(int Line, Cell[] Cells)
{
    public Cell this[int column] => column < Cells.Length ? Cells[column] : Cell.Empty;

    public int FilledCells => Cells.Count(cell => !cell.IsEmpty);
}

/// <summary>A file's rows that are not empty, before the header is known.</summary>
/// <param name="Name">The worksheet's name in a workbook.</param>
/// <param name="Separator">What separates the cells of a text file.</param>
internal sealed record Sheet(List<SheetRow> Rows, string? Name = null, char? Separator = null)
{
    public bool IsHidden { get; init; }
}
