using AdsPipeline.Engine.Files;

namespace AdsPipeline.Engine.Units;

/// <param name="Basis">What the value was chosen for; when that changes it is chosen again.</param>
internal sealed record KeptValue(string Basis, string Json);

/// <summary>What the last publish left in OUT, stored as state.json.</summary>
internal sealed record OutputState
{
    /// <summary>Choices that later runs must repeat, such as a fitted projection, by "stage/name".</summary>
    public Dictionary<string, KeptValue> Kept { get; init; } = [];

    /// <summary>The key of each published unit, by "stage/unit".</summary>
    public Dictionary<string, string> Units { get; init; } = [];

    /// <summary>Each published file, by its path under OUT, with the stage that made it.</summary>
    public Dictionary<string, PublishedFile> Files { get; init; } = [];

    public static OutputState Load(OutputFolder output) => Json.TryLoad<OutputState>(output.StateFile) ?? new();
}

/// <param name="Stamp">Its hash is of what the file was made from.</param>
internal sealed record PublishedFile(string Stage, FileStamp Stamp);
