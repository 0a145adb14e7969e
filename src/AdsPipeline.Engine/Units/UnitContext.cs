using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Units;

/// <summary>
/// What a running unit writes through. Everything goes to a temporary folder, which becomes the unit's result if it ends well.
/// </summary>
internal sealed class UnitContext(Stage stage, string folder, string scratch, ParallelOptions parallel)
{
    private readonly List<string> warnings = [];
    private readonly SortedSet<string> passingFiles = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, string> values = new(StringComparer.Ordinal);

    /// <summary>For loops inside the unit. They share the run's threads, and results must not depend on how many there are.</summary>
    public ParallelOptions Parallel => parallel;

    /// <summary>Check it at least every second or so.</summary>
    public CancellationToken Cancellation => parallel.CancellationToken;

    /// <summary>A folder for temporary files, which is removed when the unit ends.</summary>
    public string Scratch => scratch;

    public IReadOnlyList<string> Warnings => warnings;

    public IReadOnlyDictionary<string, string> Values => values;

    public IReadOnlyCollection<string> PassingFiles => passingFiles;

    /// <summary>Writes this unit's rows of one of its stage's tables. Call it once for each table.</summary>
    public void Write<TRow>(IEnumerable<TRow> rows)
        where TRow : notnull
    {
        var table = TableDefinition.Of<TRow>();
        var path = File(UnitResult.TablePath(table));
        if (!stage.Tables.Contains(typeof(TRow)) || table.Accumulates || System.IO.File.Exists(path))
        {
            throw new InvalidOperationException($"{stage.Name} does not list {table.Name} among its tables, or writes it twice.");
        }

        var all = rows as IReadOnlyCollection<TRow> ?? [.. rows];
        if (all.Count > 0)
        {
            ParquetFile.Write(path, all);
        }
    }

    /// <summary>The path for a file that only later units read.</summary>
    public string File(string name)
    {
        var path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    /// <summary>
    /// The same for one that later runs seldom need. If it is large it is deleted after publishing, and should it be needed after all,
    /// the unit's work is done again.
    /// </summary>
    public string PassingFile(string name)
    {
        lock (passingFiles)
        {
            passingFiles.Add(name);
        }

        return File(name);
    }

    /// <summary>
    /// The path for a file that is published under OUT, such as rasters/map.tif. Pass users' text through <see cref="Names.ForFile"/>.
    /// </summary>
    public string PublishedFile(string pathUnderOutput) => File(UnitResult.PublishedPrefix + pathUnderOutput);

    /// <summary>Stores a small value as JSON, which planning can read without opening a file.</summary>
    public void Set(string name, object value)
    {
        lock (values)
        {
            values[name] = Json.Write(value);
        }
    }

    /// <summary>
    /// A whole sentence for the user. It is shown at the end of every run that uses this result, and stored in pipeline_warning.
    /// </summary>
    public void Warn(string message)
    {
        lock (warnings)
        {
            warnings.Add(message);
        }
    }
}
