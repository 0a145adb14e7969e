using System.Text;
using System.Text.RegularExpressions;
using AdsPipeline.Engine.Compression;

namespace AdsPipeline.Engine.Downloads;

/// <summary>Names a downloaded file, and checks that it is what its name says before it replaces the last good copy.</summary>
internal static partial class DownloadedContent
{
    private const int MaxNameLength = 120;
    private const int OpeningBytes = 1024;

    /// <summary>How much of each end of a JSON reply is searched for the marks of a cap. They stand outside its features.</summary>
    private const int MarginBytes = 1 << 18;

    private static readonly string[] DataExtensions =
    [
        ".gpkg", ".geojson", ".json", ".kml", ".tif", ".tiff", ".img", ".csv", ".tsv", ".txt", ".xlsx", ".xls",
        ".parquet", ".geoparquet",
    ];

    /// <summary>The address's own name if it has a data extension; else the name that the server or its redirect gives.</summary>
    public static string Name(Uri url, HttpResponseMessage response)
    {
        var disposition = response.Content.Headers.ContentDisposition;
        var offered = disposition?.FileNameStar ?? disposition?.FileName;
        string?[] candidates = [url.LocalPath, offered, response.RequestMessage?.RequestUri?.LocalPath];
        var names = candidates.OfType<string>().Select(SafeName).ToList();
        return names.Find(HasDataExtension) ?? names[0];
    }

    public static string SafeName(string path)
    {
        var last = path.Trim('"').Split('/', '\\')[^1].TakeLast(MaxNameLength);
        var name = string.Concat(last.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' ? letter : '_'));
        return name.Trim('.') is { Length: > 0 } trimmed ? trimmed : "download";
    }

    /// <summary>Adds the extension that the content implies to a name that has none.</summary>
    public static string WithExtension(string name, string path)
    {
        var packing = FileSignature.PackingOf(path);
        // A server may have unpacked a.csv.gz on the way.
        if (packing == Packing.None && name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            && DataExtensions.Contains(Path.GetExtension(name[..^3]), StringComparer.OrdinalIgnoreCase))
        {
            return name[..^3];
        }

        return HasDataExtension(name) ? name : name + (packing, Opening(path)) switch
        {
            (Packing.Bzip2, _) => ".bz2",
            (not Packing.None, _) => $".{PackedFile.KindOf(packing)}",
            (_, ['I', 'I', '*' or '+', ..] or ['M', 'M', '\0', ..]) => ".tif",
            (_, ['S', 'Q', 'L', 'i', 't', 'e', ..]) => ".gpkg",
            (_, ['P', 'A', 'R', '1', ..]) => ".parquet",
            (_, ['{', ..]) => ".geojson",
            (_, ['<', ..]) => ".kml",
            _ => "",
        };
    }

    /// <summary>Any markup but KML and that of a WFS.</summary>
    public static bool IsWebPage(string path) =>
        Opening(path) is ['<', ..] opening && !KmlRoot().IsMatch(opening) && !WfsRoot().IsMatch(opening);

    public static bool IsWfsReply(string path) => Opening(path) is ['<', ..] opening && WfsRoot().IsMatch(opening);

    /// <summary>Whether it is a service's reply that says that it holds only some of the features.</summary>
    public static bool IsCappedReply(string path)
    {
        if (!Opening(path).StartsWith('{'))
        {
            return false;
        }

        var margins = Text(path, 0, MarginBytes) + Text(path, new FileInfo(path).Length - MarginBytes, MarginBytes);
        long? Count(string name) => Counts().Matches(margins)
            .Where(count => count.Groups[1].Value == name)
            .Select(count => (long?)long.Parse(count.Groups[2].ValueSpan, provider: null))
            .FirstOrDefault();
        return ExceededLimit().IsMatch(margins) || Count("numberReturned") < (Count("numberMatched") ?? Count("totalFeatures"));
    }

    /// <summary>What is wrong with the file, or null.</summary>
    public static string? Defect(string name, string path)
    {
        var length = new FileInfo(path).Length;
        if (length == 0)
        {
            return "the file is empty";
        }

        var opening = Opening(path);
        var ending = Text(path, length - OpeningBytes, OpeningBytes).TrimEnd(' ', '\t', '\r', '\n', '\0', '\u001a');
        return Path.GetExtension(name).ToLowerInvariant() switch
        {
            ".xlsx" => ArchiveDefect(path, Packing.Zip),
            ".gpkg" when !opening.StartsWith("SQLite", StringComparison.Ordinal) => "the file is not a GeoPackage",
            ".tif" or ".tiff" when opening is not (['I', 'I', ..] or ['M', 'M', ..]) => "the file is not a TIFF",
            ".geojson" or ".json" when opening is ['{', ..] && ending is not [.., '}'] => "the file is not whole JSON",
            ".kml" when opening is ['<', ..] && !ending.Contains("kml>", StringComparison.Ordinal) => "the file is not whole KML",
            ".parquet" or ".geoparquet" when !ending.EndsWith("PAR1", StringComparison.Ordinal) => "the file is not whole Parquet",
            _ when PackedFile.ByName(name) is var packing and not Packing.None => ArchiveDefect(path, packing),
            _ => null,
        };
    }

    /// <summary>A compressed stream can be checked only by unpacking it, which is left to its reader.</summary>
    private static string? ArchiveDefect(string path, Packing named)
    {
        var found = FileSignature.PackingOf(path);
        var archive = new PackedFile(path, "", found == Packing.None ? named : found);
        var broken = $"the file is not a whole {PackedFile.KindOf(named)} archive";
        if (archive.HoldsOneStream)
        {
            return found == Packing.None ? broken : null;
        }

        try
        {
            return archive.Members(withContent: false).Any() ? null : "the archive is empty";
        }
        catch (InputException)
        {
            return broken;
        }
    }

    private static bool HasDataExtension(string name) =>
        DataExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase) || PackedFile.ByName(name) != Packing.None;

    private static string Opening(string path) => Text(path, 0, OpeningBytes).TrimStart('\uFEFF', ' ', '\t', '\r', '\n');

    private static string Text(string path, long from, int length)
    {
        using var file = File.OpenHandle(path);
        var bytes = new byte[length];
        return Encoding.UTF8.GetString(bytes, 0, RandomAccess.Read(file, bytes, Math.Max(0, from)));
    }

    [GeneratedRegex(@"<(?:\w+:)?kml[\s>]")]
    private static partial Regex KmlRoot();

    [GeneratedRegex(@"<(?:\w+:)?(?:FeatureCollection|WFS_Capabilities|schema)[\s>]")]
    private static partial Regex WfsRoot();

    [GeneratedRegex(@"""exceededTransferLimit""\s*:\s*true")]
    private static partial Regex ExceededLimit();

    [GeneratedRegex(@"""(numberReturned|numberMatched|totalFeatures)""\s*:\s*([0-9]{1,18})\b")]
    private static partial Regex Counts();
}
