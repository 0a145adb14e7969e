namespace AdsPipeline.Model.Plans;

/// <summary>What is said beside an error or an interval, in the same words wherever one is shown.</summary>
internal static class Cautions
{
    /// <summary>Below this the variance, and so the interval, is too poorly known.</summary>
    public const int FewestReliableLines = 10;

    public const string SamplingAlone =
        "Errors and intervals cover sampling alone, not differences between observers: "
        + "in one published trial, four who mapped the same area drew from 546 to 821 ha.";

    /// <summary>Null for enough lines, and for a full survey, which has no sampling error.</summary>
    public static string? FewLines(int lines, int frameSize) => lines >= FewestReliableLines || lines == frameSize ? null
        : $"With only {lines} lines, fewer than ten, the error and the interval cannot be relied on.";

    /// <summary>A relative standard error as a 95% margin.</summary>
    public static string Margin(double relativeError) => (2 * relativeError) switch
    {
        >= 0.995 => "a 95% margin as large as the total itself, or larger",
        < 0.005 => "a 95% margin of under ±1%",
        var margin => $"a 95% margin of about ±{margin:0%}",
    };
}
