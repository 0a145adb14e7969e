using AdsPipeline.Configuration;

namespace AdsPipeline.Engine;

/// <summary>The stages in an order in which each follows all that it needs or uses.</summary>
internal sealed class StageGraph
{
    public const string Publish = "publish";

    private readonly Dictionary<string, Stage> byName;
    private readonly List<Stage> ordered = [];

    public StageGraph(IEnumerable<Stage> stages)
    {
        byName = stages.ToDictionary(stage => stage.Name);
        var depths = new Dictionary<Stage, int>();
        int Depth(Stage stage) =>
            depths.TryGetValue(stage, out var known) ? known : depths[stage] = Before(stage).Select(Depth).DefaultIfEmpty().Max() + 1;
        ordered.AddRange(byName.Values.OrderBy(Depth).ThenBy(stage => stage.Name, StringComparer.Ordinal));
    }

    public static StageGraph Default => field ??= new(Discovery.Instances<Stage>());

    public IReadOnlyList<Stage> All => ordered;

    public Stage this[string name] => byName[name];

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

    public IEnumerable<Stage> Before(Stage stage) =>
        stage.Needs.Select(name => byName[name]).Concat(stage.Uses.Select(byName.GetValueOrDefault).OfType<Stage>());
}
