namespace AdsPipeline.Tests.Support;

/// <summary>The real data and expected values beside the checkout, or at ADS_SHARED.</summary>
internal static class SharedFolder
{
    public static string Repository { get; } = FindRepository();

    public static string Root { get; } = Path.GetFullPath(Environment.GetEnvironmentVariable("ADS_SHARED") ?? "../shared", Repository);

    /// <summary>Null when the tests can run. In CI they always run, so a missing folder fails there.</summary>
    public static string SkipReason =>
        Directory.Exists(Path.Combine(Root, "cases")) || Environment.GetEnvironmentVariable("CI") == "true"
            ? null
            : $"Needs the real data in {Root}; set ADS_SHARED to its folder.";

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    /// <summary>The rows of cases/NAME/expected/TABLE.csv, by column name.</summary>
    public static List<Dictionary<string, string>> Expected(string caseName, string table)
    {
        var lines = System.IO.File.ReadAllLines(File($"cases/{caseName}/expected/{table}.csv"));
        var header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => header.Zip(line.Split(',')).ToDictionary(cell => cell.First, cell => cell.Second))];
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "AdsPipeline.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
