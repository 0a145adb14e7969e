namespace AdsPipeline.Engine.Tabular;

/// <summary>The row of a sheet that names its columns, and how many of the required ones it has.</summary>
internal sealed record Header(Sheet Sheet, int RowIndex, int RequiredFound, int Width)
{
    /// <summary>Titles and notes above the header may take this many rows.</summary>
    public const int SearchedRows = 50;

    public SheetRow Row => Sheet.Rows[RowIndex];

    /// <summary>The row with most required names; among equals the widest, since titles are narrow; then the first.</summary>
    public static Header? Find(Sheet sheet, IReadOnlyList<string> required) => sheet.Rows
        .Take(SearchedRows)
        .Select((row, index) => new Header(sheet, index, required.Count(column => Names(row, column)), row.FilledCells))
        .Where(header => header.RowIndex == 0 || header.RequiredFound > 0 || !MostlyNumbers(header.Row))
        .MaxBy(header => (header.RequiredFound, header.Width));

    public static bool Names(SheetRow row, string column) => Keys(column).Intersect(row.Cells.Select(cell => Key(cell.Text))).Any();

    /// <summary>The keys of a column's alternative names, which are written "x|easting".</summary>
    public static IEnumerable<string> Keys(string column) => column.Split('|').Select(Key);

    /// <summary>Makes "Area (ha)" and "area_ha" the same name.</summary>
    public static string Key(string name) =>
        string.Concat(
            NumberText.ToAscii(PlainText.Of(name)).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    private static bool MostlyNumbers(SheetRow row) =>
        2 * row.Cells.Count(cell => !cell.IsEmpty && NumberText.Read(cell.Text).IsNumber) > row.FilledCells;
}
