namespace AdsPipeline.Statistics.Accuracy;

/// <summary>A range of tree counts, both ends included.</summary>
/// <param name="Most">Null for the open class at the top.</param>
public sealed record CountClass(int Least, int? Most)
{
    /// <summary>0 to 15 singly, then 16-20, 21-25, 26-50 and more: Nelson, Boots and Wulder (2006), table 2.</summary>
    internal static IReadOnlyList<CountClass> Full { get; } = EndingAt([.. Enumerable.Range(0, 16), 20, 25, 50]);

    /// <summary>0, 1-5, 6-10 and more: its table 3.</summary>
    internal static IReadOnlyList<CountClass> Broad { get; } = EndingAt([0, 5, 10]);

    /// <summary>Such as "3", "6-10" or ">10".</summary>
    public string Label => Most is null ? $">{Least - 1}" : Most == Least ? $"{Least}" : $"{Least}-{Most}";

    /// <summary>The place of a count among classes that run upward without gaps; a count below them all goes to the first.</summary>
    internal static int IndexOf(IReadOnlyList<CountClass> classes, double trees)
    {
        var index = 0;
        while (trees >= classes[index].Most + 0.5)
        {
            index++;
        }

        return index;
    }

    private static CountClass[] EndingAt(int[] ends) =>
        [.. ends.Select((end, index) => new CountClass(index == 0 ? 0 : ends[index - 1] + 1, end)), new(ends[^1] + 1, null)];
}
