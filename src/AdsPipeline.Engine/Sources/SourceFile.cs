using System.Security.Cryptography;
using System.Text;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;

namespace AdsPipeline.Engine.Sources;

/// <summary>One input file, on this machine and checksummed.</summary>
/// <param name="Key">The setting that names it, such as damage[0].</param>
/// <param name="Name">
/// What tables and messages call it: its path from the configuration's folder, or its address without credentials.
/// </param>
/// <param name="Year">The year that filled {year} in its address.</param>
internal sealed record SourceFile(
    string Key, DataSource Settings, string Name, string Path, string Sha256, long Bytes, DateTime RetrievedAt, int? Year = null)
    : IUnitInput
{
    public string Label => $"file {Name}";

    public string Hash => Sha256;

    public bool IsStale { get; init; }

    /// <summary>A file named on the command line, which needs no checksum.</summary>
    public static SourceFile Named(string path, DataSource? settings = null) => System.IO.Path.Exists(path)
        ? new("", settings ?? new(), path, System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path)), "", 0, default)
        : throw new InputException($"{path}: no such file. Check the name.");

    /// <summary>One file's SHA-256; for several, such as a loose shapefile, that of their names and checksums.</summary>
    public static (string Sha256, long Bytes) Checksum(string path, Func<string, string>? ofFile = null)
    {
        ofFile ??= Sha256Of;
        var parts = LocalPaths.Parts(path);
        var listing = parts.Select(part => $"{ofFile(part)}  {System.IO.Path.GetFileName(part)}\n");
        var sha256 = parts is [var only]
            ? ofFile(only)
            : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(listing))));
        return (sha256, parts.Sum(part => new FileInfo(part).Length));
    }

    public static string Sha256Of(string file)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }
}
