namespace AdsPipeline.Statistics.Adaptive;

/// <summary>
/// The strips that lead to a network or a cell. Networks grow through shared sides, so those strips are always consecutive.
/// </summary>
internal readonly record struct StripSpan(int First, int Last)
{
    /// <summary>x_k of Coggins, Coops and Wulder (2010), eq. 3.</summary>
    public int Width => Last - First + 1;

    public StripSpan Union(StripSpan other) => new(Math.Min(First, other.First), Math.Max(Last, other.Last));

    public bool MeetsAny(ReadOnlySpan<int> sortedStrips)
    {
        var found = sortedStrips.BinarySearch(First);
        return found >= 0 || (~found < sortedStrips.Length && sortedStrips[~found] <= Last);
    }
}

/// <summary>The trees, or the cells, that are in the sample exactly when a strip of the span is.</summary>
internal readonly record struct SpanAmount(StripSpan Span, double Amount)
{
    /// <summary>One sum for each span, ordered by first strip.</summary>
    public static SpanAmount[] Merge(IEnumerable<SpanAmount> amounts) =>
    [
        .. amounts.AggregateBy(part => part.Span, 0.0, (sum, part) => sum + part.Amount)
            .Where(sum => sum.Value != 0)
            .OrderBy(sum => (sum.Key.First, sum.Key.Last))
            .Select(sum => new SpanAmount(sum.Key, sum.Value)),
    ];
}
