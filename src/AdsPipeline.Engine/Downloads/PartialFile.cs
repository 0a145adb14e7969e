namespace AdsPipeline.Engine.Downloads;

/// <summary>Which edition a transfer belongs to.</summary>
/// <param name="Bytes">The whole file's length, if the server gave it.</param>
/// <param name="Codings">How the server compressed it for the journey. Lengths and ranges count the compressed bytes.</param>
internal sealed record TransferRecord(string Name, long? Bytes, Validators Validators, string? Codings = null);

/// <summary>The bytes received so far and their record. It outlives the process, so the next run resumes it.</summary>
internal sealed class PartialFile(string path)
{
    public string Path => path;

    public long Length => File.Exists(path) ? new FileInfo(path).Length : 0;

    /// <summary>The record, if there are bytes and the server identified their edition.</summary>
    public TransferRecord? Resumable =>
        Length > 0 && Json.TryLoad<TransferRecord>(RecordPath) is { Name: not null } record && record.Validators?.IfRange() is not null
            ? record
            : null;

    private string RecordPath => path + ".json";

    public FileStream Start(TransferRecord record)
    {
        // The old bytes go first, so that no crash can leave them under the new edition's record.
        Discard();
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        Json.Save(RecordPath, record);
        return Open();
    }

    public FileStream Open() => new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

    /// <summary>Keeps the bytes, but no later run will resume them.</summary>
    public void ForgetEdition() => File.Delete(RecordPath);

    public void Discard()
    {
        foreach (var file in new[] { path, RecordPath }.Where(File.Exists))
        {
            File.Delete(file);
        }
    }
}
