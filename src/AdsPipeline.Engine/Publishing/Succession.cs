using AdsPipeline.Engine.Units;

namespace AdsPipeline.Engine.Publishing;

/// <summary>What becomes of the stages that have published results and are not in this run's plan.</summary>
internal sealed class Succession
{
    private readonly PlanContext plan;
    private readonly OutputState before;
    private readonly Dictionary<string, string> units;

    public Succession(PlanContext plan, OutputState before)
    {
        this.plan = plan;
        this.before = before;
        units = plan.AllResults.ToDictionary(unit => $"{unit.Manifest.Stage}/{unit.Name}", unit => Path.GetFileName(unit.Folder));
        var absent = before.Stages.Keys.Where(name => !plan.Ran(name)).ToList();
        var unlisted = absent.FindAll(name => !IsListed(name));
        Kept = unlisted.Where(StillHolds).ToHashSet();
        Dropped = unlisted.FindAll(name => !Kept.Contains(name));
        Outdated = [.. absent.Except(unlisted).Where(name => plan.Graph.MissingInput(plan.Graph[name], plan.Config) is null)];
    }

    /// <summary>Stages of another program's pipeline whose results still hold.</summary>
    public IReadOnlySet<string> Kept { get; }

    /// <summary>Those whose results do not.</summary>
    public List<string> Dropped { get; }

    /// <summary>Stages that --stages left out, and whose results no longer hold.</summary>
    public List<string> Outdated { get; }

    /// <summary>One sentence for each kind of withdrawal.</summary>
    public IEnumerable<string> Notices =>
        new[] { Outdated, Dropped }.Where(stages => stages.Count > 0).Select(Notice);

    /// <param name="stages">All <see cref="Outdated"/>, or all <see cref="Dropped"/>.</param>
    public string Notice(List<string> stages) =>
        $"The results of {string.Join(", ", stages)} no longer fit the others, and were withdrawn: "
        + "their tables are empty and their files removed. "
        + (IsListed(stages[0])
            ? "Run without --stages to compute them again."
            : "This program has no such stage; run the one that added it to compute them again.");

    public OutputState After(int runId, Dictionary<string, PublishedFile> files) => new()
    {
        RunId = runId,
        Seed = plan.Config.Seed,
        Kept = plan.Kept.ToDictionary(),
        LostChoices = [.. plan.LostChoices.Where(name => !plan.Ran(name))],
        Units = units.Concat(before.Units.Where(unit => Kept.Contains(OutputState.StageOf(unit.Key)))).ToDictionary(),
        Files = files,
        Stages = plan.Stages.Select(name => KeyValuePair.Create(name, Describe(plan.Graph[name])))
            .Concat(before.Stages.Where(stage => Kept.Contains(stage.Key))).ToDictionary(),
    };

    private static IEnumerable<string> KeysOf(string stage, Dictionary<string, string> all) =>
        all.Where(unit => OutputState.StageOf(unit.Key) == stage).Select(unit => unit.Value);

    private bool IsListed(string name) => plan.Graph.All.Any(stage => stage.Name == name);

    private PublishedStage Describe(Stage stage) => new(
        [.. plan.Graph.AllBefore(stage).Select(earlier => earlier.Name)],
        [.. stage.Tables.Select(row => Warehouse.TableDefinition.Of(row).Name)]);

    /// <summary>An unlisted stage cannot be planned, so its results hold only while all that it could have read is the same.</summary>
    private bool StillHolds(string name) =>
        before.Seed == plan.Config.Seed
        && before.Stages[name].Follows is { } earlier
        && earlier.Where(IsListed).All(stage => KeysOf(stage, units).SequenceEqual(KeysOf(stage, before.Units)));
}
