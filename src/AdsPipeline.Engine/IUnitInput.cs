namespace AdsPipeline.Engine;

/// <summary>Content that a unit reads: a source file, another unit's result, or a part of one.</summary>
internal interface IUnitInput
{
    /// <summary>What `status` calls it.</summary>
    string Label { get; }

    string Hash { get; }

    /// <summary>True only for `status`, when this is the last known result of work that must be done again.</summary>
    bool IsStale { get; }
}
