using System.Globalization;
using CsvHelper;

namespace AdsPipeline.Model.Agents;

/// <summary>The tables under data/, built into the program.</summary>
internal static class CodeTable
{
    /// <summary>The rows below the header.</summary>
    public static List<string[]> Rows(string name) =>
        [.. Text(name).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(Cells)];

    public static string Text(string name)
    {
        using var reader = new StreamReader(
            typeof(CodeTable).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name));
        return reader.ReadToEnd();
    }

    // Every run reads some of these tables, and few lines need the parser, which is slow to start.
    private static string[] Cells(string line) => line.Contains('"') ? QuotedCells(line) : line.Split(',');

    private static string[] QuotedCells(string line)
    {
        using var parser = new CsvParser(new StringReader(line), CultureInfo.InvariantCulture);
        return parser.Read() ? parser.Record! : [];
    }
}
