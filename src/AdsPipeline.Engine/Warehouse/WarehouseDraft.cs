namespace AdsPipeline.Engine.Warehouse;

/// <summary>Drafts of the database. They have a folder of their own beside it, so that what a kill leaves can be swept away.</summary>
internal static class WarehouseDraft
{
    public static void Write(string file, Action<string> write)
    {
        var folder = Directory.CreateDirectory(FolderOf(file)).FullName;
        try
        {
            DraftFile.Write(file, write, folder);
        }
        finally
        {
            Sweep(file);
        }
    }

    public static void Sweep(string file)
    {
        if (Directory.Exists(FolderOf(file)))
        {
            Directory.Delete(FolderOf(file), recursive: true);
        }
    }

    private static string FolderOf(string file) => Path.Combine(Path.GetDirectoryName(file)!, $".{Path.GetFileName(file)}.draft");
}
