using AdsPipeline.Statistics.Accuracy;

namespace AdsPipeline.Tests.Support;

/// <summary>The error matrix of the Morice helicopter surveys: Nelson, Boots and Wulder (2006), table 2.</summary>
internal static class SharedErrorMatrix
{
    /// <summary>The count that stands for each field class. The paper gives the last four only as ranges.</summary>
    private static readonly int[] Counts = [.. Enumerable.Range(0, 16), 18, 23, 38, 100];

    /// <summary>Rows are aerial classes from 1 tree; columns are field classes from 0.</summary>
    public static int[][] Sites { get; } =
    [
        [69, 123, 6, 3, 2, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        [110, 76, 157, 34, 15, 8, 4, 1, 3, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0],
        [388, 236, 233, 223, 69, 35, 26, 15, 8, 5, 1, 4, 2, 2, 1, 1, 3, 2, 4, 2],
        [198, 69, 107, 106, 109, 41, 25, 6, 9, 8, 3, 4, 1, 2, 1, 2, 1, 2, 1, 0],
        [227, 67, 67, 99, 97, 118, 46, 37, 21, 13, 11, 6, 2, 8, 2, 4, 9, 3, 1, 1],
        [107, 25, 34, 60, 33, 39, 52, 24, 19, 11, 13, 10, 5, 2, 3, 3, 3, 2, 1, 0],
        [36, 10, 12, 20, 25, 25, 31, 23, 15, 11, 6, 5, 3, 1, 2, 2, 1, 0, 1, 1],
        [52, 17, 18, 17, 23, 23, 21, 23, 35, 16, 17, 9, 4, 5, 5, 3, 12, 3, 2, 0],
        [12, 3, 2, 2, 3, 6, 4, 6, 3, 10, 2, 1, 0, 2, 0, 0, 1, 0, 1, 0],
        [89, 13, 21, 24, 11, 17, 17, 20, 17, 10, 39, 17, 13, 17, 20, 9, 16, 8, 6, 6],
        [2, 1, 4, 1, 0, 1, 0, 2, 1, 2, 2, 4, 0, 0, 0, 1, 1, 0, 0, 0],
        [26, 5, 7, 3, 4, 7, 4, 10, 6, 0, 10, 3, 11, 6, 4, 5, 9, 4, 4, 0],
        [6, 2, 0, 1, 0, 0, 0, 0, 0, 2, 0, 1, 0, 3, 0, 1, 1, 0, 0, 0],
        [6, 3, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 0, 1, 2, 0, 0, 0, 1, 0],
        [44, 2, 5, 2, 4, 6, 8, 4, 6, 6, 8, 3, 8, 2, 6, 9, 30, 20, 14, 2],
        [36, 3, 3, 4, 3, 1, 2, 0, 2, 4, 6, 4, 1, 6, 4, 7, 17, 5, 1, 3],
        [20, 3, 3, 2, 0, 0, 1, 0, 0, 3, 1, 0, 1, 0, 0, 3, 13, 5, 7, 3],
        [34, 5, 0, 4, 1, 2, 2, 1, 2, 2, 3, 0, 0, 0, 0, 2, 14, 6, 16, 5],
        [11, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 4, 3, 5, 2],
    ];

    public static List<CountPair> Pairs { get; } =
    [
        .. Sites.SelectMany((row, aerial) =>
            row.SelectMany((sites, field) => Enumerable.Repeat(new CountPair(Counts[aerial + 1], Counts[field]), sites))),
    ];
}
