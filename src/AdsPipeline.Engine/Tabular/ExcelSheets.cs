using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace AdsPipeline.Engine.Tabular;

/// <summary>Reads the worksheets of an .xlsx, .xlsb or .xls workbook. Formulas give their saved values.</summary>
internal static class ExcelSheets
{
    public const long MaxExpandedBytes = 2L << 30;

    // ExcelDataReader asks for Windows-1252 by number, which only a registered provider can give.
    static ExcelSheets() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Sheet> Read(byte[] bytes, string path)
    {
        try
        {
            CheckExpansion(bytes, path);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<Sheet>();
            do
            {
                sheets.Add(ReadSheet(reader) with { IsHidden = reader.VisibleState is not (null or "visible") });
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (InvalidPasswordException error)
        {
            throw new InputException($"{path} is protected by a password. Save a copy without one.", error);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as almost any exception of the zip, XML and record readers.
            throw new InputException($"{path} is not a readable Excel workbook ({error.Message}). Save it again as .xlsx or CSV.", error);
        }
    }

    private static void CheckExpansion(byte[] bytes, string path)
    {
        if (bytes[0] != 'P')
        {
            return;
        }

        using var zip = new ZipArchive(new MemoryStream(bytes));
        if (zip.Entries.Sum(entry => (double)entry.Length) > MaxExpandedBytes)
        {
            throw new InputException($"{path} expands past the limit of {MaxExpandedBytes >> 30} GB. Save the table as CSV or Parquet.");
        }
    }

    private static Sheet ReadSheet(IExcelDataReader reader)
    {
        var rows = new List<SheetRow>();
        for (var line = 1; reader.Read(); line++)
        {
            var cells = Enumerable.Range(0, reader.FieldCount).Select(column => ReadCell(reader, column)).ToArray();
            var width = Array.FindLastIndex(cells, cell => !cell.IsEmpty) + 1;
            if (width > 0)
            {
                rows.Add(new SheetRow(line, cells[..width]));
            }
        }

        return new Sheet(rows, reader.Name);
    }

    private static Cell ReadCell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => reader.GetCellError(column) is { } error ? new Cell($"#{error}!") : Cell.Empty,
        double number => new Cell(ValueText.Exact(number), number)
        {
            IsShownAsPercent = reader.GetNumberFormatString(column) is [.., '0' or '#' or ' ', '%'],
        },
        int number => new Cell(ValueText.Exact(number), number),
        DateTime date when date.TimeOfDay == TimeSpan.Zero => new Cell(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
        var other => new Cell(ValueText.Exact(other).Trim()),
    };
}
