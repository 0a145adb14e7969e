using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Units;

/// <summary>The stages in an order in which each follows all that it needs or uses.</summary>
internal sealed class StageGraph
{
    public const string Publish = "publish";

    private readonly IReadOnlyList<Stage> listed;
    private readonly Dictionary<string, Stage> byName;
    private readonly List<Stage> ordered = [];
    private readonly Dictionary<Stage, List<Stage>> allBefore = [];

    /// <param name="stages">They keep this order, as far as what they need allows.</param>
    public StageGraph(IReadOnlyList<Stage> stages)
    {
        Names.RequireDistinct([.. stages.Select(stage => stage.Name), Publish], "stages");
        listed = stages;
        byName = stages.ToDictionary(stage => stage.Name);
        foreach (var stage in stages)
        {
            Place(stage, waiting: []);
        }
    }

    /// <summary>Every stage's tables, in the order of the stages.</summary>
    public IReadOnlyList<TableDefinition> Tables => field ??= [.. ordered.SelectMany(stage => stage.Tables).Select(TableDefinition.Of)];

    /// <summary>For keys, and the record of each run. The engine itself does not load GDAL.</summary>
    public Func<string> GdalVersion { get; init; } = () => "";

    /// <summary>Whether every stage plans from nothing but the configuration, the sources and what is under OUT.</summary>
    public bool PlansFromKnownInputs { get; init; }

    public IReadOnlyList<Stage> All => ordered;

    private Dictionary<Type, Stage> Makers => field ??=
        ordered.SelectMany(stage => stage.Tables.Select(row => KeyValuePair.Create(row, stage))).ToDictionary();

    public Stage this[string name] => byName[name];

    public Stage? Find(string name) => byName.GetValueOrDefault(name);

    /// <summary>Its position in <see cref="All"/>.</summary>
    public int PlaceOf(Stage stage) => ordered.IndexOf(stage);

    /// <summary>The stage that lists a table, if any does.</summary>
    public Stage? MakerOf(TableDefinition table) => Makers.GetValueOrDefault(table.Row);

    /// <summary>A hash of all the code that can affect a stage's results.</summary>
    public string CodeOf(Stage stage) => CodeOfEach([stage]);

    public string CodeOfAll() => CodeOfEach(ordered);

    /// <summary>Why a stage cannot run with this configuration, or null.</summary>
    public string? MissingInput(Stage stage, PipelineConfig config) =>
        stage.MissingInput(config)
            ?? stage.Needs.Select(name => MissingInput(byName[name], config)).FirstOrDefault(reason => reason is not null);

    /// <summary>The stages named, with what they need; with none named, every stage that has its inputs.</summary>
    public List<Stage> Select(PipelineConfig config, IReadOnlyCollection<string> names)
    {
        CheckNames(names, "--stages");
        var wanted = new HashSet<Stage>();
        void Add(Stage stage)
        {
            if (MissingInput(stage, config) is null && wanted.Add(stage))
            {
                Before(stage).ToList().ForEach(Add);
            }
        }

        foreach (var stage in ordered.Where(stage => names.Count == 0 || names.Contains(Publish) || names.Contains(stage.Name)))
        {
            if (names.Contains(stage.Name) && MissingInput(stage, config) is { } reason)
            {
                throw new InputException($"--stages: {stage.Name} cannot run: {reason}.");
            }

            Add(stage);
        }

        return ordered.FindAll(wanted.Contains);
    }

    public void CheckNames(IEnumerable<string> names, string option)
    {
        string[] known = [.. ordered.Select(stage => stage.Name), Publish];
        if (names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            throw new InputException($"{option}: there is no stage '{unknown}'. {Names.Suggest(unknown, known)}");
        }
    }

    /// <summary>The stages that this one needs or uses.</summary>
    public IEnumerable<Stage> Before(Stage stage)
    {
        if (stage.UsesAll)
        {
            return listed.Where(other => other != stage);
        }

        var used = stage.Uses.Where(byName.ContainsKey);
        return stage.Needs.Concat(used).Select(name => byName[name]);
    }

    /// <summary>Those, and the ones before them in turn.</summary>
    public IReadOnlyList<Stage> AllBefore(Stage stage) => allBefore[stage];

    private string CodeOfEach(IEnumerable<Stage> stages)
    {
        var assemblies = stages.SelectMany(stage => stage.Code.Concat(stage.Tables.Concat(stage.Settings).Select(type => type.Assembly)));
        return ContentHash.OfParts([GdalVersion(), .. assemblies.Distinct().Select(CodeIdentity.Of)]);
    }

    /// <param name="waiting">The chain of stages that led here, each of which needs the next.</param>
    private void Place(Stage stage, List<Stage> waiting)
    {
        if (ordered.Contains(stage))
        {
            return;
        }

        if (waiting.Contains(stage))
        {
            var circle = waiting.SkipWhile(other => other != stage).Append(stage).Select(other => other.Name);
            throw new InputException(
                $"These stages need each other in a circle: {string.Join(" needs ", circle)}. Remove one of those needs.");
        }

        if (stage.Needs.FirstOrDefault(name => !byName.ContainsKey(name)) is { } unknown)
        {
            throw new InputException(
                $"The stage {stage.Name} needs '{unknown}', but there is no such stage. {Names.Suggest(unknown, byName.Keys)}");
        }

        foreach (var earlier in Before(stage))
        {
            Place(earlier, [.. waiting, stage]);
        }

        var found = Before(stage).SelectMany(earlier => allBefore[earlier].Append(earlier)).ToHashSet();
        allBefore[stage] = ordered.FindAll(found.Contains);
        ordered.Add(stage);
    }
}
