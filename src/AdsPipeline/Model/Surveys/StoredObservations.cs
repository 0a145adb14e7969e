using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdsPipeline.Geo;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// Reads the rows of an <see cref="ObservationFile"/> in any order. Rows that are made in the order of their use lie so in memory too.
/// </summary>
internal sealed class StoredObservations : IDisposable
{
    private readonly MappedFile? mapped;
    private readonly List<ObservationFile.Labels> known = [];
    private readonly List<(ObservationFile.Head Head, long IdAt)> rows = [];

    public StoredObservations(string path)
    {
        using var file = File.OpenRead(path);
        var length = file.Length;
        if (length == 0)
        {
            return;
        }

        mapped = new MappedFile(file);
        using var reader = new BinaryReader(file);
        for (long position = 0; position < length;)
        {
            var head = MemoryMarshal.Read<ObservationFile.Head>(mapped.Bytes(position, Unsafe.SizeOf<ObservationFile.Head>()));
            position += Unsafe.SizeOf<ObservationFile.Head>();
            if (head.Labels == known.Count)
            {
                file.Position = position;
                known.Add(ObservationFile.Labels.Read(reader));
                position = file.Position;
            }

            rows.Add((head, position));
            position += (head.IdLength * sizeof(char)) + head.WkbLength;
        }
    }

    public int Count => rows.Count;

    /// <param name="withOrigin">False leaves its source and feature_id empty.</param>
    public DamageObservation Read(int row, bool withOrigin)
    {
        var (head, idAt) = rows[row];
        var idBytes = head.IdLength * sizeof(char);
        var id = withOrigin ? new string(MemoryMarshal.Cast<byte, char>(mapped!.Bytes(idAt, idBytes))) : "";
        var wkb = mapped!.Bytes(idAt + idBytes, head.WkbLength).ToArray();
        var labels = known[head.Labels];
        return new(
            head.Year, id, labels.Kind, labels.Dca, labels.Host,
            labels.DamageType, labels.ForestType, Given(head.Trees), Given(head.PercentAffected), labels.Severity,
            Given(head.AreaHa), withOrigin ? labels.Source : "", wkb, labels.HostGroup, labels.RatingMethod);
    }

    public void Dispose() => mapped?.Dispose();

    private static double? Given(double number) => double.IsNaN(number) ? null : number;
}
