using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Units;

/// <summary>
/// A unit's large files that can be had again, and so are deleted once it is published: its parts of tables, which the exports hold,
/// and its passing files, which its work can write again.
/// </summary>
internal static class SpareFiles
{
    public static bool CanBringBack(UnitResult unit, string name) => IsPassing(unit, name) || InExport(unit, name) is not null;

    /// <summary>Null for any file but a large part that is exported.</summary>
    public static FileSlice? InExport(UnitResult unit, string name)
    {
        var stamp = unit.Manifest.Files[name];
        var isLargePart = stamp.Bytes >= ParquetJoin.LeastListedBytes && name.StartsWith(UnitResult.TablesPrefix, StringComparison.Ordinal);

        // A unit's folder is OUT/units/STAGE/UNIT/KEY, and its part has the export's name.
        return isLargePart ? ExportedParts.Find(Path.GetFullPath(Path.Combine(unit.Folder, "../../../..", name)), stamp) : null;
    }

    /// <summary>A file that cannot be deleted only takes room.</summary>
    public static void Delete(UnitResult unit)
    {
        foreach (var name in unit.Manifest.Files.Where(file => file.Value.Bytes >= ParquetJoin.LeastListedBytes).Select(file => file.Key))
        {
            var path = Path.Combine(unit.Folder, name);
            try
            {
                if (File.Exists(path) && CanBringBack(unit, name))
                {
                    File.Delete(path);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The next run tries again.
            }
        }
    }

    /// <summary>Does what it can. The caller checks the file.</summary>
    public static void BringBack(UnitResult unit, string name)
    {
        if (InExport(unit, name) is { } part)
        {
            DraftFile.Write(Path.Combine(unit.Folder, name), draft =>
            {
                using var file = File.Create(draft);
                part.CopyTo(file);
            });
        }
        else if (IsPassing(unit, name))
        {
            unit.WritePassingFilesAgain?.Invoke();
        }
    }

    private static bool IsPassing(UnitResult unit, string name) =>
        unit.Manifest.Files[name].Bytes >= ParquetJoin.LeastListedBytes && unit.Manifest.PassingFiles?.Contains(name) == true;
}
