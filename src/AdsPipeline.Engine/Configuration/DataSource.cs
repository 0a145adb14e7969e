using System.Text.Json;
using System.Text.Json.Serialization;
using AdsPipeline.Engine.Downloads;

namespace AdsPipeline.Engine.Configuration;

/// <summary>
/// A file, here or at an address. The fetch stage finds, downloads and checksums every one in the configuration, at any depth.
/// </summary>
internal record DataSource : ICheckedSettings
{
    [Setting("A file or an archive, relative to pipeline.yaml.", Shorthand = true)]
    public string? Path { get; init; }

    [Setting("An http or https address, in place of `path`: a file, an ArcGIS layer or a WFS.")]
    [JsonConverter(typeof(RedactedUrl))]
    public string? Url { get; init; }

    [Setting("The checksum that the file must have.")]
    public string? Sha256 { get; init; }

    [Setting("The file's coordinate system, where it states none or a wrong one.")]
    public string? Crs { get; init; }

    [Setting("The layers of a file or service, or the files in an archive, to read; * stands for any text.")]
    public IReadOnlyList<string> Layers { get; init; } = [];

    /// <summary>Whether `path` may match several files.</summary>
    internal virtual bool TakesManyFiles => false;

    /// <summary>Whether the mapping is of use with neither `path` nor `url`.</summary>
    internal virtual bool IsOptional => false;

    /// <summary>Whether `url` stands for one address a year, with {year} filled in from <see cref="YearRanges"/>.</summary>
    internal virtual bool HasYearlyUrl => false;

    /// <summary>Last is null for a range with no end.</summary>
    internal virtual IReadOnlyList<(int First, int? Last)> YearRanges => [];

    internal bool IsGiven => Path is not null || Url is not null;

    public virtual IEnumerable<(string Key, string Problem)> Check()
    {
        if ((Path is not null && Url is not null) || !(IsGiven || IsOptional))
        {
            yield return ("", "needs either `path` or `url`, and not both.");
        }

        if (Url is not null
            && !(Uri.TryCreate(Url.Replace("{year}", "2000"), UriKind.Absolute, out var address) && address.Scheme is "http" or "https"))
        {
            yield return ("url", "must be an address that starts with http:// or https://. For a file on this machine use `path`.");
        }

        if (Sha256 is not null && !(Sha256.Length == 64 && Sha256.All(char.IsAsciiHexDigit)))
        {
            yield return ("sha256", "must be 64 hexadecimal digits, as `sha256sum FILE` prints.");
        }
    }

    /// <summary>Settings are stored in tables and work files, where credentials must not go.</summary>
    private sealed class RedactedUrl : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Redaction.OfAddress(value));
    }
}
