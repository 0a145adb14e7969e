using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace AdsPipeline.Engine.Tabular;

/// <summary>Spells the values of results, the same in every locale. Bytes are hexadecimal; lists and structs are JSON.</summary>
internal static class ValueText
{
    // The output is data for programs and terminals, never markup, so accents and quotes need no HTML-safe escapes.
    private static readonly JsonWriterOptions JsonOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static bool IsNumber(object? value) =>
        value is double or float or decimal or int or long or short or sbyte or uint or ulong or ushort or byte or BigInteger
            or LongNumber;

    /// <summary>Text from which the value can be recovered; empty for NULL.</summary>
    public static string Exact(object? value) => value switch
    {
        null or DBNull => "",
        string text => text,
        bool flag => flag ? "true" : "false",
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFzzz", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        TimeOnly time => time.ToString("HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        byte[] bytes => Convert.ToHexString(bytes),
        Stream stream => Convert.ToHexString(ReadAll(stream)),
        IEnumerable => Json(value),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>Text for people: six significant digits, and no control characters to drive the terminal.</summary>
    public static string Readable(object? value) => value switch
    {
        float number => Readable((double)number),
        double number => number.ToString(Math.Abs(number) is >= 99_999.5 and < 1e15 ? "F0" : "G6", CultureInfo.InvariantCulture),
        byte[] bytes => $"({bytes.Length} bytes)",
        Stream stream => $"({stream.Length} bytes)",
        _ => string.Concat(Exact(value).Select(letter => char.IsControl(letter) ? ' ' : letter)),
    };

    public static string Json(object? value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, JsonOptions))
        {
            WriteJson(json, value);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteJson(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null or DBNull:
            case double wide when !double.IsFinite(wide):
            case float narrow when !float.IsFinite(narrow):
                json.WriteNullValue();
                break;
            case IDictionary members:
                json.WriteStartObject();
                foreach (DictionaryEntry member in members)
                {
                    json.WritePropertyName(Exact(member.Key));
                    WriteJson(json, member.Value);
                }

                json.WriteEndObject();
                break;
            case IEnumerable items and not (string or byte[]):
                json.WriteStartArray();
                foreach (var item in items)
                {
                    WriteJson(json, item);
                }

                json.WriteEndArray();
                break;
            case var _ when value is bool || IsNumber(value):
                json.WriteRawValue(Exact(value));
                break;
            default:
                json.WriteStringValue(Exact(value));
                break;
        }
    }

    private static byte[] ReadAll(Stream stream)
    {
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy.ToArray();
    }
}
