namespace AdsPipeline.Tests.Support;

/// <summary>The root pipeline.yaml, run once on two threads and shared by all tests. Do not change its results.</summary>
internal static class Sample
{
    private static readonly Lazy<Results> Run = new(() =>
    {
        var folder = Path.Combine(SharedFolder.Repository, "artifacts", "cases", "sample");
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        Adspipe.Run("run", Config, "--output", folder, "--threads", "2").Succeeded();
        return new Results(folder);
    });

    public static string Config => Path.Combine(SharedFolder.Repository, "pipeline.yaml");

    public static Results Results => Run.Value;
}
