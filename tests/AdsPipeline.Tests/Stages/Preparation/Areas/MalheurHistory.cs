using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

/// <summary>The real case of severity, history, zones and grids, run once through those stages.</summary>
internal static class MalheurHistory
{
    public const string Name = "malheur-history";

    private static readonly Lazy<Results> Run = new(() =>
    {
        var folder = Path.Combine(SharedFolder.Repository, "artifacts", "cases", Name);
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        var config = SharedFolder.File($"cases/{Name}/pipeline.yaml");
        Adspipe.Run("run", config, "--output", folder, "--stages", "history,zones,grids,summary").Succeeded();
        return new Results(folder);
    });

    public static Results Results => Run.Value;
}
