using System.Globalization;
using System.Text.RegularExpressions;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Engine.Querying;

/// <summary>Turns DuckDB's text for a value into what <see cref="ValueText"/> prints. What .NET has no type for stays that text.</summary>
internal static partial class SingleValue
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] Instants = ["yyyy-MM-dd HH:mm:ss.FFFFFFzz", "yyyy-MM-dd HH:mm:ss.FFFFFFzzz"];

    public static Func<string, object> Parser(string type) => type.Split('(')[0] switch
    {
        "BOOLEAN" => text => text == "true",
        "FLOAT" => text => float.Parse(text.Replace("inf", "Infinity"), Invariant),
        "DOUBLE" => text => double.Parse(text.Replace("inf", "Infinity"), Invariant),
        "DECIMAL" => text => new LongNumber(BarePoint().Replace(text, "0.")),
        "TINYINT" or "SMALLINT" or "INTEGER" or "BIGINT" or "HUGEINT" or "BIGNUM" => text => new LongNumber(text),
        "UTINYINT" or "USMALLINT" or "UINTEGER" or "UBIGINT" or "UHUGEINT" => text => new LongNumber(text),
        "BLOB" => Bytes,
        "INTERVAL" => text => (object?)Duration(text) ?? text,
        "TIMESTAMP WITH TIME ZONE" => Instant,
        _ => text => text,
    };

    /// <summary>Each byte is a letter, or an escape such as \xAA.</summary>
    private static byte[] Bytes(string text)
    {
        var bytes = new List<byte>();
        for (var i = 0; i < text.Length; i += text[i] == '\\' ? 4 : 1)
        {
            bytes.Add(text[i] == '\\' ? byte.Parse(text.AsSpan(i + 2, 2), NumberStyles.HexNumber, Invariant) : (byte)text[i]);
        }

        return [.. bytes];
    }

    private static object Instant(string text) =>
        DateTimeOffset.TryParseExact(text, Instants, Invariant, DateTimeStyles.None, out var time) ? time.UtcDateTime : text;

    /// <summary>Null for an interval with months, which have no fixed length.</summary>
    private static TimeSpan? Duration(string text)
    {
        if (DaysAndTime().Match(text) is not { Success: true } match)
        {
            return null;
        }

        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].Value, Invariant) : 0;
        var microseconds = int.Parse(match.Groups["fraction"].Value.PadRight(6, '0'), Invariant);
        var time = new TimeSpan(0, Part("hours"), Part("minutes"), Part("seconds"), 0, microseconds);
        return TimeSpan.FromDays(Part("days")) + (match.Groups["minus"].Success ? -time : time);
    }

    [GeneratedRegex(@"(?<!\d)\.")]
    private static partial Regex BarePoint();

    [GeneratedRegex(@"^((?<days>-?\d{1,6}) days? ?)?((?<minus>-)?(?<hours>\d{2,7}):(?<minutes>\d\d):(?<seconds>\d\d)(\.(?<fraction>\d+))?)?$")]
    private static partial Regex DaysAndTime();
}
