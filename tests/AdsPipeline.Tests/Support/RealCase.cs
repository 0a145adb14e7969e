using System.Collections.Concurrent;

namespace AdsPipeline.Tests.Support;

/// <summary>The real cases, each run once through every stage and shared by all tests. Do not change their results.</summary>
internal static class RealCase
{
    private static readonly ConcurrentDictionary<string, Lazy<Results>> Runs = new();

    /// <param name="name">malheur, colorado or california.</param>
    public static Results Of(string name) => Runs.GetOrAdd(name, _ => new Lazy<Results>(() =>
    {
        var folder = Path.Combine(SharedFolder.Repository, "artifacts", "cases", name);
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        // ADS_TEST_STAGES shortens the wait while working on one stage.
        string[] stages = Environment.GetEnvironmentVariable("ADS_TEST_STAGES") is { } only ? ["--stages", only] : [];
        Adspipe.Run(["run", SharedFolder.File($"cases/{name}/pipeline.yaml"), "--output", folder, .. stages]).Succeeded();
        return new Results(folder);
    })).Value;
}
