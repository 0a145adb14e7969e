using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// Observations as a work file. Rows can be added as they are read, so a national file needs no more memory than a
/// county's, and the stages that load a year get it many times faster than from Parquet. The codes that rows have in
/// common are written once, after the first row that has them.
/// </summary>
internal sealed class ObservationFile : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly MemoryStream buffer = new();
    private readonly BinaryWriter writer;
    private readonly Dictionary<Labels, int> written = [];
    private readonly Action<ReadOnlySpan<byte>> output;
    private readonly FileStream? file;

    public ObservationFile(string path)
        : this(File.Create(path, 0))
    {
    }

    private ObservationFile(FileStream file)
        : this(file.Write) => this.file = file;

    private ObservationFile(Action<ReadOnlySpan<byte>> output)
    {
        this.output = output;
        writer = new BinaryWriter(buffer);
    }

    /// <param name="withOrigin">False leaves each row's source and feature_id empty.</param>
    public static List<DamageObservation> Read(string path, bool withOrigin)
    {
        using var stored = new StoredObservations(path);
        return [.. Enumerable.Range(0, stored.Count).Select(row => stored.Read(row, withOrigin))];
    }

    /// <summary>The hash of the file that these rows would make.</summary>
    public static byte[] Hash(IEnumerable<DamageObservation> rows)
    {
        var hash = new XxHash128();
        using (var unwritten = new ObservationFile(bytes => hash.Append(bytes)))
        {
            foreach (var row in rows)
            {
                unwritten.Add(row);
            }
        }

        return hash.GetCurrentHash();
    }

    public void Add(DamageObservation row)
    {
        var labels = new Labels(
            row.Kind, row.Source, row.DcaCode, row.HostCode, row.HostGroupCode, row.DamageTypeCode, row.ForestTypeCode,
            row.Severity, row.RatingMethod);
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(written, labels, out var isKnown);
        number = isKnown ? number : written.Count - 1;
        var head = new Head(
            row.Year, number, row.FeatureId.Length, row.GeomWkb.Length,
            row.Trees ?? double.NaN, row.PercentAffected ?? double.NaN, row.AreaHa ?? double.NaN);
        buffer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<Head>(in head)));
        if (!isKnown)
        {
            labels.Write(writer);
        }

        buffer.Write(MemoryMarshal.AsBytes(row.FeatureId.AsSpan()));
        buffer.Write(row.GeomWkb);
        if (buffer.Length >= BufferBytes)
        {
            Flush();
        }
    }

    public void Dispose()
    {
        using (file)
        using (writer)
        {
            Flush();
        }
    }

    private void Flush()
    {
        output(buffer.GetBuffer().AsSpan(0, (int)buffer.Length));
        buffer.SetLength(0);
    }

    /// <param name="Labels">Which of the file's labels the row has, in the order of their first use.</param>
    internal readonly record struct Head(
        int Year, int Labels, int IdLength, int WkbLength, double Trees, double PercentAffected, double AreaHa);

    internal readonly record struct Labels(
        FeatureKind Kind, string Source, string? Dca, string? Host, string? HostGroup, int? DamageType, int? ForestType,
        string? Severity, string? RatingMethod)
    {
        private const int NoCode = int.MinValue;

        public static Labels Read(BinaryReader reader)
        {
            string? Text() => reader.ReadString() is { Length: > 0 } text ? text : null;
            int? Code() => reader.ReadInt32() is not NoCode and var code ? code : null;
            return new(
                (FeatureKind)reader.ReadByte(), reader.ReadString(), Text(), Text(), Text(), Code(), Code(), Text(), Text());
        }

        public void Write(BinaryWriter writer)
        {
            writer.Write((byte)Kind);
            writer.Write(Source);
            writer.Write(Dca ?? "");
            writer.Write(Host ?? "");
            writer.Write(HostGroup ?? "");
            writer.Write(DamageType ?? NoCode);
            writer.Write(ForestType ?? NoCode);
            writer.Write(Severity ?? "");
            writer.Write(RatingMethod ?? "");
        }
    }
}
