using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Units;

/// <summary>Thrown while planning for `status`, when a result that the plan needs has never been computed.</summary>
internal sealed class NotComputedException(string what) : Exception($"{what} has not been computed.")
{
    public string What => what;
}

/// <summary>What a stage plans from: the configuration, the sources, and the results of the stages and phases before it.</summary>
internal sealed class PlanContext(
    StageGraph graph,
    PipelineConfig config,
    OutputFolder output,
    IReadOnlyList<SourceFile> sources,
    Dictionary<string, KeptValue> kept)
{
    private readonly OrderedDictionary<string, List<UnitResult>> results = [];
    private readonly Dictionary<string, object?> shared = [];

    public StageGraph Graph => graph;

    public PipelineConfig Config => config;

    public OutputFolder Output => output;

    public IReadOnlyList<SourceFile> Sources => sources;

    public IReadOnlyDictionary<string, KeptValue> Kept => kept;

    /// <summary>Stages that may not make a choice afresh, because the one behind the published results is lost.</summary>
    public IReadOnlyList<string> LostChoices { get; init; } = [];

    /// <summary>Where planning may unpack a source; null for the system's temporary folder.</summary>
    public string? Scratch => IsDryRun ? null : output.Scratch;

    /// <summary>True for `status`, where results that have never been computed are simply absent.</summary>
    public bool IsDryRun { get; init; }

    /// <summary>The stages of this run so far, in order.</summary>
    public IReadOnlyList<string> Stages => [.. results.Keys];

    public IEnumerable<UnitResult> AllResults => results.Values.SelectMany(units => units);

    /// <summary>Of the stages so far, each text once.</summary>
    public List<RunWarning> Warnings =>
    [
        .. AllResults.SelectMany(unit => unit.Manifest.Warnings.Select(text => new RunWarning(unit.Year, text)))
            .DistinctBy(warning => warning.Text),
    ];

    /// <summary>The files of a source in the configuration.</summary>
    public List<SourceFile> Files(DataSource source) => [.. sources.Where(file => ReferenceEquals(file.Settings, source))];

    /// <summary>The one file of a source in the configuration; null where the source is null or names none.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(source))]
    public SourceFile? File(DataSource? source) =>
        source is not { IsGiven: true } ? null : Files(source).FirstOrDefault() ?? throw new NotComputedException("a download");

    /// <summary>Whether a stage is part of this run.</summary>
    public bool Ran(string stage) => results.ContainsKey(stage);

    /// <summary>A stage's units in the order planned; none if it is not part of this run.</summary>
    public IReadOnlyList<UnitResult> Results(string stage) => results.TryGetValue(stage, out var units) ? [.. units] : [];

    public UnitResult? Find(string stage, string unit) => results.GetValueOrDefault(stage)?.Find(result => result.Name == unit);

    public UnitResult Result(string stage, string unit) => Find(stage, unit) ?? throw new NotComputedException($"{stage} {unit}");

    public UnitResult Result(string stage, int year) => Result(stage, $"{year}");

    /// <summary>The units that wrote rows of a table.</summary>
    public List<UnitResult> Writers(TableDefinition table)
    {
        var path = UnitResult.TablePath(table);
        return [.. AllResults.Where(result => result.Manifest.Files.ContainsKey(path))];
    }

    /// <summary>The Parquet files that make up a table.</summary>
    public List<string> Parts(TableDefinition table) => [.. Writers(table).Select(result => result.File(UnitResult.TablePath(table))!)];

    /// <summary>All of a table's rows. A unit that calls this declares the table's <see cref="Writers"/> as inputs.</summary>
    public List<TRow> Rows<TRow>() => ParquetFile.Read<TRow>(Parts(TableDefinition.Of<TRow>()));

    /// <summary>A connection on which these tables, as far as they are computed, are views under their own names.</summary>
    public Database OpenTables(IEnumerable<TableDefinition> tables)
    {
        var database = Database.InMemory();
        foreach (var table in tables)
        {
            database.Execute($"CREATE TEMP VIEW {Sql.Name(table.Name)} AS {table.SelectFrom(Parts(table))}");
        }

        return database;
    }

    /// <summary>A value that is made once a run, for all the stages and units that ask for it by this name. Thread-safe.</summary>
    public T Shared<T>(string name, Func<T> make)
    {
        lock (shared)
        {
            return (T)(shared.TryGetValue(name, out var value) ? value : shared[name] = make())!;
        }
    }

    /// <summary>
    /// A choice that is made from the data once and then repeated by later runs, until its basis changes or its stage is forced.
    /// </summary>
    /// <param name="stillFits">False to choose again all the same.</param>
    public T Keep<T>(string stage, string name, string basis, Func<T> choose, Func<T, bool>? stillFits = null)
    {
        var key = $"{stage}/{name}";
        if (LostChoices.Contains(stage) && !kept.ContainsKey(key))
        {
            throw new InputException(
                $"{output.StateFile}: is missing or damaged, and held a choice that {stage} made from the data ({name}). "
                + "This database is too old to hold a copy. Restore the file, "
                + $"or add `--force {stage}` to choose afresh; the results may then not match plans that you have stored.");
        }

        if (!kept.TryGetValue(key, out var value) || value.Basis != basis || stillFits?.Invoke(Json.Read<T>(value.Json)) == false)
        {
            kept[key] = value = new KeptValue(basis, Json.Write(choose()));
        }

        return Json.Read<T>(value.Json);
    }

    /// <summary>Plans one of a stage's phases.</summary>
    internal List<KeyedUnit> Units(Stage stage, int phase)
    {
        var code = graph.CodeOf(stage);
        return [.. stage.Phases[phase](this).Select(unit => new KeyedUnit(stage, unit, code))];
    }

    /// <summary>Takes the last stage out again.</summary>
    /// <param name="choicesBefore">What <see cref="Kept"/> was before it was planned.</param>
    internal void Remove(Stage stage, IReadOnlyDictionary<string, KeptValue> choicesBefore)
    {
        results.Remove(stage.Name);
        kept.Clear();
        foreach (var (key, value) in choicesBefore)
        {
            kept[key] = value;
        }
    }

    internal void Add(Stage stage, IEnumerable<UnitResult> finished)
    {
        results.TryAdd(stage.Name, []);
        results[stage.Name].AddRange(finished);
    }
}
