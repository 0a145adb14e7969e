namespace AdsPipeline.Cli.Commands.Crowns;

/// <summary>A result written beside its place and moved there when whole, so that a failure leaves the old file alone.</summary>
internal sealed class PendingFile : IDisposable
{
    private PendingFile(string path)
    {
        Path = path;
        Temporary = $"{path}.{Environment.ProcessId}.tmp{System.IO.Path.GetExtension(path)}";
    }

    public string Path { get; }

    public string Temporary { get; }

    /// <summary>Null if the option was not given. Refuses a path that cannot be written now, rather than after a long run.</summary>
    /// <param name="endings">Those that the name may have; any if there are none.</param>
    public static PendingFile? For(string option, string? path, params string[] endings)
    {
        if (path is null)
        {
            return null;
        }

        if (path.Trim() == "" || Directory.Exists(path) || System.IO.Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"{option}: '{path}' is not the name of a file.");
        }

        if (endings.Length > 0 && !endings.Contains(System.IO.Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"{option}: {path} must end in {string.Join(" or ", endings)}.");
        }

        var file = new PendingFile(path);
        try
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!);
            File.Create(file.Temporary, 1, FileOptions.DeleteOnClose).Dispose();
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{option}: {path} cannot be written. Choose a folder where you may write.", error);
        }
    }

    public void Complete() => File.Move(Temporary, Path, overwrite: true);

    public void Dispose() => File.Delete(Temporary);
}
