using System.IO.Compression;
using System.Text.RegularExpressions;
using MiniExcelLibs;
using MiniExcelLibs.Attributes;
using MiniExcelLibs.OpenXml;

namespace AdsPipeline.Stages.Preparation.Summary;

/// <param name="Format">Excel's format for its numbers; null for text.</param>
/// <param name="Width">In characters.</param>
internal sealed record WorkbookColumn(string Title, string? Format, int Width);

/// <param name="Rows">A string is always stored as text, whatever it starts with.</param>
internal sealed record WorkbookSheet(string Name, IReadOnlyList<WorkbookColumn> Columns, IEnumerable<object?[]> Rows);

/// <summary>Writes an Excel workbook, with the same bytes for the same content.</summary>
internal static partial class Workbook
{
    private static readonly DateTimeOffset FixedTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <param name="sheets">Each with a row at least.</param>
    public static void Write(string path, IReadOnlyList<WorkbookSheet> sheets)
    {
        var columns = sheets.SelectMany(sheet => sheet.Columns).DistinctBy(column => column.Title);
        var settings = new OpenXmlConfiguration
        {
            DynamicColumns = [.. columns.Select(column => new DynamicExcelColumn(column.Title) { Format = column.Format, Width = column.Width })],
        };
        using var draft = new MemoryStream();
        draft.SaveAs(sheets.ToDictionary(sheet => sheet.Name, sheet => (object)Records(sheet)), configuration: settings);
        CopyWithoutChance(draft, path);
    }

    private static List<Dictionary<string, object?>> Records(WorkbookSheet sheet) =>
        [.. sheet.Rows.Select(row => sheet.Columns.Select(column => column.Title).Zip(row).ToDictionary())];

    /// <summary>The library stamps the time on each part, and links the parts by random identifiers.</summary>
    private static void CopyWithoutChance(MemoryStream draft, string path)
    {
        using var source = new ZipArchive(draft, ZipArchiveMode.Read);
        using var target = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        var numbers = new Dictionary<string, int>();
        string Renumbered(Match id)
        {
            numbers.TryAdd(id.Value, numbers.Count + 1);
            return $"\"rId{numbers[id.Value]}\"";
        }

        foreach (var entry in source.Entries)
        {
            var copy = target.CreateEntry(entry.FullName, CompressionLevel.Fastest);
            copy.LastWriteTime = FixedTime;
            using var reader = new StreamReader(entry.Open());
            using var writer = new StreamWriter(copy.Open());
            var xml = reader.ReadToEnd();
            var holdsLinks = entry.Name is "workbook.xml" or "workbook.xml.rels";
            writer.Write(holdsLinks ? RandomIdentifier().Replace(xml, Renumbered) : xml);
        }
    }

    [GeneratedRegex("\"R[0-9a-f]{32}\"")]
    private static partial Regex RandomIdentifier();
}
