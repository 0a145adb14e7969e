using System.Text.RegularExpressions;

namespace AdsPipeline.Engine.Tabular;

/// <summary>A CSV, Excel or Parquet file, told apart by content and read once, before its header is known.</summary>
internal sealed class TableFile
{
    private readonly List<Sheet>? sheets;
    private readonly string? text;

    private TableFile(string name, List<Sheet>? sheets, string? text)
    {
        Name = name;
        this.sheets = sheets?.FindAll(sheet => !sheet.IsHidden);
        Worksheets = sheets?.FindAll(sheet => sheet is { Name: not null, Rows.Count: > 0 }) ?? [];
        this.text = text;
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>A workbook's sheets that are not empty, hidden ones too. The other members pass over those.</summary>
    public IReadOnlyList<Sheet> Worksheets { get; }

    /// <summary>One sheet by itself, as if it were a file.</summary>
    public static TableFile Of(string name, Sheet sheet) => new(name, [sheet with { IsHidden = false }], null);

    public static TableFile Read(string name, string path)
    {
        var bytes = TextFile.ReadBytes(path);
        return ParquetSheet.IsParquet(bytes) ? new(name, [ParquetSheet.Read(path)], null)
            : ExcelSheets.IsWorkbook(bytes) ? new(name, ExcelSheets.Read(bytes, name), null)
            : new(name, null, TextFile.Decode(bytes, name));
    }

    /// <summary>Text is split by the separator that gives the required columns.</summary>
    public List<Sheet> Sheets(IReadOnlyList<string> required) => sheets ?? [CsvSheet.Read(text!, Name, required)];

    /// <summary>
    /// Whether a header could have these columns. It reads only the top of a text, so it refuses nothing.
    /// </summary>
    public bool HasColumns(IReadOnlyList<string> required) =>
        sheets?.Exists(sheet => Header.Find(sheet, required)?.RequiredFound == required.Count)
            ?? CsvSheet.HasColumns(text!, required);

    /// <summary>Whether any cell holds something that the pattern finds.</summary>
    public bool Mentions(Regex pattern) =>
        sheets?.Exists(sheet => sheet.Rows.Exists(row => row.Cells.Any(cell => pattern.IsMatch(cell.Text))))
            ?? pattern.IsMatch(text!);
}
