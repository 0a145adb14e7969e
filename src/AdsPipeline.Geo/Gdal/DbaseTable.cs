using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace AdsPipeline.Geo.Gdal;

/// <summary>A shapefile's .dbf, read for what GDAL does not tell of it. A table belongs to one thread.</summary>
internal sealed class DbaseTable : IDisposable
{
    private const int HeaderBytes = 32;
    private const int FieldBytes = 32;
    private const int WidthAt = 16;
    private const byte EndOfFields = 0x0D;

    private readonly FileStream file;
    private readonly int firstRowAt;
    private readonly int rowBytes;

    public DbaseTable(string path)
    {
        file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        Span<byte> header = stackalloc byte[HeaderBytes];
        if (Fill(header))
        {
            Rows = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
            firstRowAt = BinaryPrimitives.ReadUInt16LittleEndian(header[8..]);
            rowBytes = BinaryPrimitives.ReadUInt16LittleEndian(header[10..]);
        }
    }

    /// <summary>As its header states them.</summary>
    public long Rows { get; }

    /// <summary>The rows, counted from 0, that an editor marked as deleted and has not yet removed.</summary>
    public List<long> DeletedRows() =>
        [.. Records().Where(record => record.Bytes is [(byte)'*', ..]).Select(record => record.Row)];

    /// <summary>
    /// The cells of numeric fields that hold other text, such as 1,200. GDAL gives that as 1, and in a wide field
    /// without a word.
    /// </summary>
    public IEnumerable<MisfitCell> Misfits(IReadOnlyList<NumericField> fields)
    {
        var extents = FieldExtents();
        NumericField[] present = [.. fields.Where(field => field.Position < extents.Count)];
        foreach (var (row, bytes) in present.Length > 0 ? Records() : [])
        {
            foreach (var field in present)
            {
                if (Misfit(bytes.AsSpan(extents[field.Position]), field.IsWhole) is { } text)
                {
                    yield return new(row, field.Place, text);
                }
            }
        }
    }

    public void Dispose() => file.Dispose();

    private static string? Misfit(ReadOnlySpan<byte> padded, bool isWhole)
    {
        // Stars stand for an empty cell, or for a number too wide for it.
        var cell = padded.Trim(" \0*"u8);
        var point = isWhole ? -1 : cell.IndexOf((byte)'.');
        var isPlain = IsDigits(cell[..Math.Max(0, point)]) && IsDigits(cell[(point + 1)..]);
        var style = isWhole ? NumberStyles.AllowLeadingSign : NumberStyles.Float;
        return isPlain || double.TryParse(cell, style, CultureInfo.InvariantCulture, out _)
            ? null
            : Encoding.Latin1.GetString(cell);
    }

    private static bool IsDigits(ReadOnlySpan<byte> text) => !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    /// <summary>Where each field lies in a row, whose first byte is the mark of deletion.</summary>
    private List<Range> FieldExtents()
    {
        var extents = new List<Range>();
        Span<byte> field = stackalloc byte[FieldBytes];
        file.Position = HeaderBytes;
        var start = 1;
        while (Fill(field) && field[0] != EndOfFields && start + field[WidthAt] <= rowBytes)
        {
            extents.Add(start..(start + field[WidthAt]));
            start += field[WidthAt];
        }

        return extents;
    }

    /// <summary>The same array holds each row in turn.</summary>
    private IEnumerable<(long Row, byte[] Bytes)> Records()
    {
        var bytes = new byte[rowBytes];
        file.Position = firstRowAt;
        for (var row = 0L; row < Rows && rowBytes > 0 && Fill(bytes); row++)
        {
            yield return (row, bytes);
        }
    }

    private bool Fill(Span<byte> bytes) =>
        file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
}
