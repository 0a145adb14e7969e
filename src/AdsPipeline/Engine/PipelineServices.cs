using AdsPipeline.Configuration;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Report;
using AdsPipeline.Slurm;
using AdsPipeline.Stages.Fetch;
using AdsPipeline.Warehouse;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace AdsPipeline.Engine;

internal static class PipelineServices
{
    /// <summary>
    /// Loads the native libraries and declarations on another core while the configuration is read; they are much of an idle run.
    /// A failure here is met again, and reported, where the library is first needed.
    /// </summary>
    public static void WarmUp() => _ = Task.Run(() =>
    {
        GdalRuntime.Start();
        _ = StageGraph.Default;
        using var memory = Database.InMemory();
        memory.Select<MetadataRow>(TableDefinition.Of<MetadataRow>().SelectFrom([]));
        _ = TableDefinition.All;
    });

    /// <summary>Likewise, while sources are checked: the first use of each type's JSON, and the report's assets.</summary>
    public static void WarmUp(PipelineConfig config) => _ = Task.Run(() =>
    {
        Json.Read<OutputState>(Json.Write(new OutputState()));
        _ = (Provenance.Settings(config), ReportAssets.Hash, Datasets.Tables);
    });

    /// <summary>Register a clock or progress first to replace the default.</summary>
    public static IServiceCollection AddPipeline(this IServiceCollection services)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton(_ => StageGraph.Default);
        services.TryAddSingleton<IRunProgress, LoggedProgress>();
        return services.AddLogging().AddSingleton<SourceFetcher>().AddSingleton<SlurmExecutor>()
            .AddSingleton<PipelineRunner>().AddSingleton<PipelineStatus>();
    }
}
