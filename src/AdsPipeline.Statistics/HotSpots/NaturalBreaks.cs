namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// Jenks's natural breaks, found exactly: the classes with the least sum of squares about their means.
/// The best start of the last class never moves left as values are added, so each class costs n log n.
/// </summary>
internal sealed class NaturalBreaks
{
    private readonly (double Count, double Sum, double Squares)[] running;

    private NaturalBreaks(KeyValuePair<double, int>[] levels)
    {
        running = new (double, double, double)[levels.Length + 1];
        var middle = levels[levels.Length / 2].Key;
        for (var index = 0; index < levels.Length; index++)
        {
            var (value, count, before) = (levels[index].Key - middle, levels[index].Value, running[index]);
            running[index + 1] = (before.Count + count, before.Sum + (count * value), before.Squares + (count * value * value));
        }
    }

    /// <summary>The largest value of each class, ascending. There are fewer classes if there are fewer distinct values.</summary>
    public static double[] UpperBounds(IEnumerable<double> values, int classes)
    {
        var levels = values.CountBy(value => value).OrderBy(level => level.Key).ToArray();
        if (levels.Length <= classes)
        {
            return Array.ConvertAll(levels, level => level.Key);
        }

        var breaks = new NaturalBreaks(levels);
        var costs = Enumerable.Range(0, levels.Length + 1).Select(end => end == 0 ? 0 : breaks.Cost(0, end)).ToArray();
        var starts = new int[classes][];
        starts[0] = new int[costs.Length];
        for (var last = 1; last < classes; last++)
        {
            var next = new double[costs.Length];
            breaks.AddClass(costs, next, starts[last] = new int[costs.Length], (last + 1, levels.Length), (last, levels.Length - 1));
            costs = next;
        }

        var bounds = new double[classes];
        for (int last = classes - 1, end = levels.Length; last >= 0; end = starts[last--][end])
        {
            bounds[last] = levels[end - 1].Key;
        }

        return bounds;
    }

    private double Cost(int start, int end)
    {
        var sum = running[end].Sum - running[start].Sum;
        return running[end].Squares - running[start].Squares - (sum * sum / (running[end].Count - running[start].Count));
    }

    private void AddClass(double[] before, double[] after, int[] best, (int First, int Last) ends, (int First, int Last) starts)
    {
        if (ends.First > ends.Last)
        {
            return;
        }

        var end = (ends.First + ends.Last) / 2;
        after[end] = double.PositiveInfinity;
        for (var start = starts.First; start <= Math.Min(starts.Last, end - 1); start++)
        {
            var cost = before[start] + Cost(start, end);
            if (cost < after[end])
            {
                (after[end], best[end]) = (cost, start);
            }
        }

        AddClass(before, after, best, (ends.First, end - 1), (starts.First, best[end]));
        AddClass(before, after, best, (end + 1, ends.Last), (best[end], starts.Last));
    }
}
