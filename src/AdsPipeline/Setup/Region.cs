using System.Text.RegularExpressions;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Setup;

/// <summary>A published survey for which `init --region` writes a configuration, from data/regions.csv.</summary>
/// <param name="Spellings">The first is the one to show.</param>
/// <param name="Crs">Null where one is fitted to the data.</param>
internal sealed partial record Region(
    string[] Spellings, string Title, string Url, string? Crs, string TimeZone, string DensityCellM, string[] Agents)
{
    public static IReadOnlyList<Region> All { get; } = CodeTable.Rows("regions.csv").ConvertAll(row => new Region(
        [row[0], .. row[1].Split(' ')], row[2], row[3], row[4] == "" ? null : row[4], row[5], row[6], row[7].Split(' ')));

    public static string Choices => string.Join(", ", All.Select(region => region.Spellings[0]));

    /// <summary>Takes 6, R6, "Region 06" and pacific-northwest alike.</summary>
    public static Region Named(string name)
    {
        var key = NumberPrefix().Replace(Header.Key(name).ToLowerInvariant(), "");
        return All.FirstOrDefault(region => region.Spellings.Contains(key))
            ?? throw new InputException($"--region: there is no region '{name}'. Choose from {Choices}.");
    }

    [GeneratedRegex("^(usfs|fs)?(region|r)?0?(?=[0-9]+$)")]
    private static partial Regex NumberPrefix();
}
