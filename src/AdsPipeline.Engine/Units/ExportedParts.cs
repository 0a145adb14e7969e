using System.Collections.Concurrent;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Units;

/// <summary>
/// An export holds each unit's part byte for byte, and lists the large ones. So a unit need not keep those. Thread-safe.
/// </summary>
internal static class ExportedParts
{
    /// <summary>By the export's path. Every unit of a stage asks the same one.</summary>
    private static readonly ConcurrentDictionary<string, (FileStamp Export, Dictionary<string, long> Starts)> Lists = new();

    /// <summary>Where the export says that the part is; null if it does not. The bytes are not checked.</summary>
    public static FileSlice? Find(string export, FileStamp part)
    {
        if (!File.Exists(export))
        {
            return null;
        }

        if (!Lists.TryGetValue(export, out var list) || !list.Export.LooksLike(export))
        {
            list = (FileStamp.Of(export, knownHash: ""), ParquetJoin.ListedParts(export));
            Lists[export] = list;
        }

        return list.Starts.TryGetValue(part.Hash, out var start) ? new FileSlice(export, start, part.Bytes) : null;
    }
}
