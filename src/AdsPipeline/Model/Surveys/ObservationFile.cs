namespace AdsPipeline.Model.Surveys;

/// <summary>
/// Observations as a work file. Rows can be added as they are read, so a national file needs no more memory than a county's,
/// and the stages that load a year get it many times faster than from Parquet.
/// </summary>
internal sealed class ObservationFile(string path) : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly BinaryWriter file = new(new BufferedStream(File.Create(path, 0), BufferBytes));

    public static List<DamageObservation> Read(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, BufferBytes);
        using var file = new BinaryReader(stream);
        string? Text() => file.ReadString() is { Length: > 0 } text ? text : null;
        int? Code() => file.ReadInt32() is not int.MinValue and var code ? code : null;
        double? Number() => file.ReadDouble() is not double.NaN and var number ? number : null;

        var rows = new List<DamageObservation>();
        for (var length = stream.Length; stream.Position < length;)
        {
            rows.Add(new(
                file.ReadInt32(), file.ReadString(), (FeatureKind)file.ReadByte(), Text(), Text(), Code(), Code(),
                Number(), Number(), Text(), Number(), Text()
                    ?? "", file.ReadBytes(file.ReadInt32()), Text(), Text()));
        }

        return rows;
    }

    public void Add(DamageObservation row)
    {
        file.Write(row.Year);
        file.Write(row.FeatureId);
        file.Write((byte)row.Kind);
        file.Write(row.DcaCode ?? "");
        file.Write(row.HostCode ?? "");
        file.Write(row.DamageTypeCode ?? int.MinValue);
        file.Write(row.ForestTypeCode ?? int.MinValue);
        file.Write(row.Trees ?? double.NaN);
        file.Write(row.PercentAffected ?? double.NaN);
        file.Write(row.Severity ?? "");
        file.Write(row.AreaHa ?? double.NaN);
        file.Write(row.Source);
        file.Write(row.GeomWkb.Length);
        file.Write(row.GeomWkb);
        file.Write(row.HostGroupCode ?? "");
        file.Write(row.RatingMethod ?? "");
    }

    public void Dispose() => file.Dispose();
}
