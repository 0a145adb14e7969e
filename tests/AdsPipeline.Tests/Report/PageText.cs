using System.Globalization;
using System.Text.RegularExpressions;

namespace AdsPipeline.Tests.Report;

/// <summary>Reads numbers out of the page's words.</summary>
internal static class PageText
{
    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static string Find(string text, string pattern)
    {
        Assert.Matches(pattern, text);
        return Regex.Match(text, pattern).Groups[1].Value;
    }

    /// <summary>Equal to the digits shown.</summary>
    public static void AssertNear(double expected, string shown)
    {
        var decimals = shown.Contains('.') ? shown.Length - shown.IndexOf('.') - 1 : 0;
        Assert.Equal(expected, shown == "under 0.1" ? 0 : Number(shown), 0.51 / Math.Pow(10, decimals));
    }
}
