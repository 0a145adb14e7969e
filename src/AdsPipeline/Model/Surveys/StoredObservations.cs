using System.IO.MemoryMappedFiles;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// Reads the rows of an <see cref="ObservationFile"/> in any order. Rows that are made in the order of their use lie so in memory too.
/// </summary>
internal sealed class StoredObservations : IDisposable
{
    private readonly MemoryMappedFile? map;
    private readonly MemoryMappedViewStream? view;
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

        map = MemoryMappedFile.CreateFromFile(file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        view = map.CreateViewStream(0, length, MemoryMappedFileAccess.Read);
        using var reader = new BinaryReader(view, System.Text.Encoding.UTF8, leaveOpen: true);
        for (long position = 0; position < length;)
        {
            var head = view.SafeMemoryMappedViewHandle.Read<ObservationFile.Head>((ulong)position);
            position += Unsafe.SizeOf<ObservationFile.Head>();
            if (head.Labels == known.Count)
            {
                view.Position = position;
                known.Add(ObservationFile.Labels.Read(reader));
                position = view.Position;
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
        var bytes = view!.SafeMemoryMappedViewHandle;
        var id = withOrigin ? new char[head.IdLength] : [];
        bytes.ReadSpan((ulong)idAt, MemoryMarshal.AsBytes(id.AsSpan()));
        var wkb = new byte[head.WkbLength];
        bytes.ReadSpan((ulong)(idAt + (head.IdLength * sizeof(char))), wkb.AsSpan());
        var labels = known[head.Labels];
        return new(
            head.Year, new string(id), labels.Kind, labels.Dca, labels.Host,
            labels.DamageType, labels.ForestType, Given(head.Trees), Given(head.PercentAffected), labels.Severity,
            Given(head.AreaHa), withOrigin ? labels.Source : "", wkb, labels.HostGroup, labels.RatingMethod);
    }

    public void Dispose()
    {
        view?.Dispose();
        map?.Dispose();
    }

    private static double? Given(double number) => double.IsNaN(number) ? null : number;
}
