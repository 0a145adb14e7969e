namespace AdsPipeline.Tests.Support;

/// <summary>A file in the repository that is made from declarations in the code.</summary>
internal static class GeneratedFile
{
    /// <summary>Fails if the file is out of date. With ADS_UPDATE_GENERATED=1 it is rewritten first.</summary>
    public static void AssertCurrent(string relativePath, string content)
    {
        var path = Path.Combine(SharedFolder.Repository, relativePath);
        if (Environment.GetEnvironmentVariable("ADS_UPDATE_GENERATED") == "1")
        {
            File.WriteAllText(path, content);
        }

        Assert.True(
            File.ReadAllText(path) == content, $"{relativePath} is out of date. Run: ADS_UPDATE_GENERATED=1 tests/run --filter IsCurrent");
    }
}
