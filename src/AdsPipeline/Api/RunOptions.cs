namespace AdsPipeline;

/// <summary>What shapes one run. These are the flags of `adspipe run`.</summary>
public sealed class RunOptions
{
    /// <summary>Only these stages, with what they need. Empty for every stage that has its inputs.</summary>
    public IReadOnlyList<string> Stages { get; init; } = [];

    /// <summary>Stages that are computed again even if they are current.</summary>
    public IReadOnlyList<string> Force { get; init; } = [];

    /// <summary>All cores by default. Results do not depend on it.</summary>
    public int Threads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1);
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Use the files that were downloaded before, and no network.</summary>
    public bool Offline { get; init; }
}
