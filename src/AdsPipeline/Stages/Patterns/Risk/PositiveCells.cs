namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>A running summary of the cells of a surface that are above zero.</summary>
internal readonly record struct PositiveCells(long Count, double Sum, double Most)
{
    public double? Mean => Count == 0 ? null : Sum / Count;

    public PositiveCells With(float value) => value > 0 ? new(Count + 1, Sum + value, Math.Max(Most, value)) : this;

    public PositiveCells With(ReadOnlySpan<float> values)
    {
        var tally = this;
        foreach (var value in values)
        {
            tally = tally.With(value);
        }

        return tally;
    }
}
