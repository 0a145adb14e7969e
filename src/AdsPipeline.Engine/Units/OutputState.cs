using AdsPipeline.Engine.Files;

namespace AdsPipeline.Engine.Units;

/// <param name="Basis">What the value was chosen for; when that changes it is chosen again.</param>
internal sealed record KeptValue(string Basis, string Json);

/// <summary>What the last publish left in OUT. It is stored in the database, with a copy in state.json.</summary>
internal sealed record OutputState
{
    /// <summary>The last run that planned and published; 0 before the first, and in format 1.</summary>
    public int RunId { get; init; }

    public long Seed { get; init; }

    /// <summary>Choices that later runs must repeat, such as a fitted projection, by "stage/name".</summary>
    public Dictionary<string, KeptValue> Kept { get; init; } = [];

    /// <summary>Stages whose choices, if they had any, were lost with the state.json of format 1.</summary>
    public List<string> LostChoices { get; init; } = [];

    /// <summary>The stages that have results.</summary>
    public Dictionary<string, PublishedStage> Stages { get; init; } = [];

    /// <summary>The key of each published unit, by "stage/unit".</summary>
    public Dictionary<string, string> Units { get; init; } = [];

    /// <summary>Each published file, by its path under OUT, with the stage that made it.</summary>
    public Dictionary<string, PublishedFile> Files { get; init; } = [];

    /// <summary>The copy in state.json, for tools that only look.</summary>
    public static OutputState Load(OutputFolder output) => Json.TryLoad<OutputState>(output.StateFile) ?? new();

    /// <param name="id">"stage/name"</param>
    public static string StageOf(string id) => id.Split('/')[0];
}

/// <summary>What a program that lacks the stage must know of it.</summary>
/// <param name="Follows">Every stage whose results it could read; null if that was not recorded.</param>
internal sealed record PublishedStage(List<string>? Follows, List<string> Tables);

/// <param name="Stamp">Its hash is of what the file was made from.</param>
internal sealed record PublishedFile(string Stage, FileStamp Stamp);
