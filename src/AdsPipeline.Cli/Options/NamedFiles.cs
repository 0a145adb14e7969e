using System.CommandLine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Cli.Options;

/// <summary>Files that are named on the command line.</summary>
internal static class NamedFiles
{
    public static OpenSource Open(string path, string? crs) => new(SourceFile.Named(path, new DataSource { Crs = crs }));

    /// <summary>The shells of Windows leave wildcards to the program. A pattern that matches nothing is kept, to be reported.</summary>
    public static string[] Expand(string[]? names) =>
    [
        .. (names ?? []).SelectMany(name =>
            !Path.Exists(name) && name.AsSpan().ContainsAny('*', '?') && LocalPaths.Expand(name, Environment.CurrentDirectory) is [_, ..] found
                ? found
                : [name]),
    ];

    /// <summary>Results must never take the place of the data that they came from.</summary>
    public static void RefuseToOverwrite(this TextFlag output, ParseResult parsed, string input)
    {
        // The usual file systems of Windows and macOS ignore case.
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (output.Value(parsed) is { Length: > 0 } path && Path.GetFullPath(path).Equals(Path.GetFullPath(input), comparison))
        {
            throw new InputException($"{output.Typed(parsed)}: would overwrite {input}, which is also an input. Choose another name.");
        }
    }

    /// <summary>Null if the option is not given. Refuses a path that cannot be written now, rather than after a long run.</summary>
    /// <param name="endings">Those that the name may have; any if there are none.</param>
    public static DraftFile? Draft(this TextFlag output, ParseResult parsed, params string[] endings)
    {
        if (output.Value(parsed) is not { } path)
        {
            return null;
        }

        var option = output.Typed(parsed);
        if (path.Trim() == "" || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"{option}: '{path}' is not the name of a file.");
        }

        if (endings.Length > 0 && !endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"{option}: {path} must end in {string.Join(" or ", endings)}.");
        }

        var draft = new DraftFile(path);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(draft.Path)!);
            File.Create(draft.Path, 1, FileOptions.DeleteOnClose).Dispose();
            return draft;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{option}: {path} cannot be written. Choose a folder where you may write.", error);
        }
    }
}
