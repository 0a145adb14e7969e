using System.Buffers;
using System.IO.Hashing;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>
/// Writes one page of features as GeoJSON, each after a comma and on a line of its own.
/// The same features give the same bytes, however they were divided into pages.
/// </summary>
internal sealed class FeatureWriter : IDisposable
{
    private readonly ArrayBufferWriter<byte> line = new();
    private readonly XxHash64 content = new();
    private readonly Utf8JsonWriter json;
    private readonly FileStream file;

    /// <param name="path">A scratch file, which is removed when the writer is disposed.</param>
    public FeatureWriter(string path)
    {
        json = new(line, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true });
        file = new(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
    }

    public int Count { get; private set; }

    /// <summary>A hash of the page's values and shapes, without its ids.</summary>
    public ulong Content => content.GetCurrentHashAsUInt64();

    /// <summary>Forgets what was written, for the next page or another attempt at this one.</summary>
    public void StartPage()
    {
        file.SetLength(0);
        content.Reset();
        Count = 0;
    }

    public void Write(long id, Shape shape, Action<Utf8JsonWriter> writeProperties)
    {
        line.ResetWrittenCount();
        line.Write(",\n"u8);
        json.Reset();
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        writeProperties(json);
        json.WriteEndObject();
        json.WritePropertyName("geometry");
        shape.Write(json);
        json.Flush();
        content.Append(line.WrittenSpan);
        json.WriteNumber("id", id);
        json.WriteEndObject();
        json.Flush();
        file.Write(line.WrittenSpan);
        Count++;
    }

    public void CopyTo(Stream target)
    {
        file.Position = 0;
        file.CopyTo(target);
    }

    /// <summary>Whether the stream goes on with exactly this page.</summary>
    public bool IsNextIn(Stream earlier)
    {
        Span<byte> ours = stackalloc byte[1 << 15];
        Span<byte> theirs = stackalloc byte[1 << 15];
        file.Position = 0;
        while (file.Read(ours) is > 0 and var length)
        {
            var found = earlier.ReadAtLeast(theirs[..length], length, throwOnEndOfStream: false);
            if (!ours[..length].SequenceEqual(theirs[..found]))
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose()
    {
        json.Dispose();
        file.Dispose();
    }
}
