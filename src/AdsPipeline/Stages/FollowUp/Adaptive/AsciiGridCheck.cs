using System.Globalization;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

/// <summary>ASCII grids get typed by hand, and GDAL would read a mistyped value as 0 and shift every cell after a spare one.</summary>
internal static class AsciiGridCheck
{
    private static readonly string[] HeaderStarts = ["ncols", "nrows", "xll", "yll", "cellsize", "dx", "dy", "nodata"];

    public static void CheckEncoding(SourcePart part)
    {
        using var file = File.OpenRead(part.Path);
        if (file.ReadByte() is 0xEF or 0xFE or 0xFF)
        {
            throw new InputException($"{part.Name}: starts with a byte-order mark. Save it as ASCII, or as UTF-8 without that mark.");
        }
    }

    public static void CheckValues(SourcePart part, int columns, int rows)
    {
        var (values, firstUneven) = (0L, "");
        var lines = File.ReadLines(part.Path)
            .Select((text, index) => (Number: index + 1, Words: text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
            .Where(line => line.Words.Length > 0)
            .SkipWhile(line => HeaderStarts.Any(start => line.Words[0].StartsWith(start, StringComparison.OrdinalIgnoreCase)));
        foreach (var (number, words) in lines)
        {
            if (Array.FindIndex(words, word => !IsNumber(word)) is >= 0 and var bad)
            {
                var (row, column) = Math.DivRem(values + bad, columns);
                throw new InputException(
                    $"{part.Name}, row {row + 1} from the top (line {number}), column {column + 1}: "
                    + $"'{UserTable.Shorten(words[bad])}' is not a number. Enter a count, or the NODATA_value.");
            }

            values += words.Length;
            if (firstUneven == "" && words.Length != columns)
            {
                firstUneven = $"; line {number} has {words.Length}";
            }
        }

        if (values != (long)columns * rows)
        {
            throw new InputException(
                $"{part.Name}: has {values} values, but its header promises {rows} rows of {columns}{firstUneven}. Correct one of them.");
        }
    }

    private static bool IsNumber(string word) =>
        double.TryParse(word.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
