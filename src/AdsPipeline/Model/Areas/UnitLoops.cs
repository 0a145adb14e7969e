using AdsPipeline.Engine.Units;

namespace AdsPipeline.Model.Areas;

internal static class UnitLoops
{
    /// <summary>Works on each item with the run's threads, and keeps the items' order.</summary>
    public static TResult[] InParallel<T, TResult>(this UnitContext unit, IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        Parallel.For(0, items.Count, unit.Parallel, i => results[i] = work(items[i]));
        return results;
    }
}
