namespace AdsPipeline.Statistics.Accuracy;

/// <summary>The infested trees at one site, as counted from the air and on the ground. The field count is taken as true.</summary>
public readonly record struct CountPair
{
    public CountPair(int aerialTrees, int fieldTrees)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(aerialTrees);
        ArgumentOutOfRangeException.ThrowIfNegative(fieldTrees);
        (AerialTrees, FieldTrees) = (aerialTrees, fieldTrees);
    }

    public int AerialTrees { get; }

    public int FieldTrees { get; }

    /// <summary>Positive when the aerial count is too high.</summary>
    public int Error => AerialTrees - FieldTrees;
}
