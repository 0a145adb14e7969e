using System.IO.Compression;
using System.Text;

namespace AdsPipeline.Engine.Downloads;

/// <summary>Names a downloaded file, and checks that it is what its name says before it replaces the last good copy.</summary>
internal static class DownloadedContent
{
    private const int MaxNameLength = 120;

    private static readonly string[] DataExtensions =
        [".zip", ".gpkg", ".geojson", ".json", ".tif", ".tiff", ".img", ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".parquet"];

    /// <summary>The address's own name if it has a data extension; else the name that the server or its redirect gives.</summary>
    public static string Name(Uri url, HttpResponseMessage response)
    {
        var disposition = response.Content.Headers.ContentDisposition;
        var offered = disposition?.FileNameStar ?? disposition?.FileName;
        string?[] candidates = [url.LocalPath, offered, response.RequestMessage?.RequestUri?.LocalPath];
        var names = candidates.OfType<string>().Select(SafeName).ToList();
        return names.Find(HasDataExtension) ?? names[0];
    }

    /// <summary>Adds the extension that the content implies to a name that has none.</summary>
    public static string WithExtension(string name, string path) => HasDataExtension(name) ? name : name + Opening(path) switch
    {
        ['P', 'K', ..] => ".zip",
        ['I', 'I', '*' or '+', ..] or ['M', 'M', '\0', ..] => ".tif",
        ['S', 'Q', 'L', 'i', 't', 'e', ..] => ".gpkg",
        ['{', ..] => ".geojson",
        _ => "",
    };

    public static bool IsWebPage(string path) => Opening(path).StartsWith('<');

    /// <summary>What is wrong with the file, or null.</summary>
    public static string? Defect(string name, string path)
    {
        if (new FileInfo(path).Length == 0)
        {
            return "the file is empty";
        }

        try
        {
            return Path.GetExtension(name).ToLowerInvariant() switch
            {
                ".zip" or ".xlsx" => ZipDefect(path),
                ".gpkg" when !Opening(path).StartsWith("SQLite", StringComparison.Ordinal) => "the file is not a GeoPackage",
                ".tif" or ".tiff" when Opening(path) is not (['I', 'I', ..] or ['M', 'M', ..]) => "the file is not a TIFF",
                _ => null,
            };
        }
        catch (InvalidDataException)
        {
            return "the file is not a whole zip archive";
        }
    }

    private static string? ZipDefect(string path)
    {
        using var zip = ZipFile.OpenRead(path);
        return zip.Entries.Count == 0 ? "the archive is empty" : null;
    }

    private static bool HasDataExtension(string name) =>
        DataExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    private static string SafeName(string path)
    {
        var last = path.Trim('"').Split('/', '\\')[^1].TakeLast(MaxNameLength);
        var name = string.Concat(last.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' ? letter : '_'));
        return name.Trim('.') is { Length: > 0 } trimmed ? trimmed : "download";
    }

    private static string Opening(string path)
    {
        using var file = File.OpenRead(path);
        Span<byte> bytes = stackalloc byte[1024];
        return Encoding.UTF8.GetString(bytes[..file.Read(bytes)]).TrimStart('\uFEFF', ' ', '\t', '\r', '\n');
    }
}
