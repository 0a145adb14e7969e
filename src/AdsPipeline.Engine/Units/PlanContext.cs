using System.Collections.Concurrent;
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

/// <summary>
/// What a stage plans from: the configuration, the sources, and the results of its earlier phases and of the stages that it needs
/// or uses. Thread-safe.
/// </summary>
internal sealed class PlanContext(
    StageGraph graph,
    PipelineConfig config,
    OutputFolder output,
    IReadOnlyList<SourceFile> sources,
    Dictionary<string, KeptValue> choices)
{
    private readonly ConcurrentDictionary<string, UnitResult[]> results = [];
    private readonly ConcurrentDictionary<string, SharedValue> shared = [];
    private readonly ConcurrentDictionary<string, KeptValue> kept = new(choices);

    /// <summary>Whose view this is; null for the engine's, which shows all.</summary>
    private Stage? reader;
    private Func<string, bool>? isUnfinished;

    public StageGraph Graph => graph;

    public PipelineConfig Config => config;

    public OutputFolder Output => output;

    public IReadOnlyList<SourceFile> Sources => sources;

    public IReadOnlyDictionary<string, KeptValue> Kept => kept.OrderBy(choice => choice.Key, StringComparer.Ordinal).ToDictionary();

    /// <summary>Stages that may not make a choice afresh, because the one behind the published results is lost.</summary>
    public IReadOnlyList<string> LostChoices { get; init; } = [];

    /// <summary>Where planning may unpack a source; null for the system's temporary folder.</summary>
    public string? Scratch => IsDryRun ? null : output.Scratch;

    /// <summary>True for `status`, where results that have never been computed are simply absent.</summary>
    public bool IsDryRun { get; init; }

    /// <summary>The stages of this run so far, in order.</summary>
    public IReadOnlyList<string> Stages => [.. graph.All.Where(IsInSight).Select(stage => stage.Name).Where(Ran)];

    public IEnumerable<UnitResult> AllResults => Stages.SelectMany(Results);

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
    public bool Ran(string stage) => Stored(stage) is not null;

    /// <summary>A stage's units in the order planned; none if it is not part of this run.</summary>
    public IReadOnlyList<UnitResult> Results(string stage) => Stored(stage) ?? [];

    public UnitResult? Find(string stage, string unit) => Array.Find(Stored(stage) ?? [], result => result.Name == unit);

    public UnitResult Result(string stage, string unit) => Find(stage, unit) ?? throw new NotComputedException($"{stage} {unit}");

    public UnitResult Result(string stage, int year) => Result(stage, $"{year}");

    /// <summary>The units that wrote rows of a table.</summary>
    public List<UnitResult> Writers(TableDefinition table)
    {
        var path = UnitResult.TablePath(table);
        return graph.MakerOf(table) is { } maker ? [.. Results(maker.Name).Where(result => result.Manifest.Files.ContainsKey(path))] : [];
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
        var slot = shared.GetOrAdd(name, _ => new());
        lock (slot)
        {
            if (!slot.IsMade)
            {
                slot.Value = make();
                slot.IsMade = true;
            }

            return (T)slot.Value!;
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
        return [.. stage.Phases[phase](SeenBy(stage)).Select(unit => new KeyedUnit(stage, unit, code))];
    }

    /// <summary>The same plan without the stages that may run beside or after this one.</summary>
    /// <param name="unfinished">For a look ahead: says which stages have no results to give yet.</param>
    internal PlanContext SeenBy(Stage stage, Func<string, bool>? unfinished = null)
    {
        var view = (PlanContext)MemberwiseClone();
        view.reader = stage;
        view.isUnfinished = unfinished;
        return view;
    }

    /// <summary>Takes a stage out again, while no other runs.</summary>
    /// <param name="choicesBefore">What <see cref="Kept"/> was before it was planned.</param>
    internal void Remove(Stage stage, IReadOnlyDictionary<string, KeptValue> choicesBefore)
    {
        results.TryRemove(stage.Name, out _);
        kept.Clear();
        foreach (var (key, value) in choicesBefore)
        {
            kept[key] = value;
        }
    }

    internal void Add(Stage stage, IEnumerable<UnitResult> finished) =>
        results[stage.Name] = [.. results.GetValueOrDefault(stage.Name, []), .. finished];

    private bool IsInSight(Stage stage) => reader is null || stage == reader || graph.AllBefore(reader).Contains(stage);

    private UnitResult[]? Stored(string stage)
    {
        if (graph.Find(stage) is { } other && !IsInSight(other))
        {
            throw new InvalidOperationException($"{reader!.Name} reads {stage}, so it must list that stage under Needs or Uses.");
        }

        return isUnfinished?.Invoke(stage) == true ? throw new NotComputedException(stage) : results.GetValueOrDefault(stage);
    }

    private sealed class SharedValue
    {
        public bool IsMade { get; set; }

        public object? Value { get; set; }
    }
}
