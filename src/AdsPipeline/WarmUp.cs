using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Report;

namespace AdsPipeline;

/// <summary>
/// Does on another core what is much of an idle run's time. A failure here is met again, and reported, where the thing is first needed.
/// </summary>
internal static class WarmUp
{
    /// <summary>Loads the native libraries and the tables' declarations while the configuration is read.</summary>
    public static void Libraries()
    {
        _ = Task.Run(() => CodeIdentity.Of(typeof(StageList).Assembly));
        _ = Task.Run(() =>
        {
            GdalRuntime.Start();
            using var memory = Database.InMemory();
            memory.Select<MetadataRow>(TableDefinition.Of<MetadataRow>().SelectFrom([]));
            _ = StageList.Standard.Tables;
        });
    }

    /// <summary>Prepares each type's JSON while sources are checked.</summary>
    public static void Planning(PipelineConfig config) => _ = Task.Run(() =>
    {
        Json.Read<OutputState>(Json.Write(new OutputState()));
        _ = Provenance.Settings(config);
    });
}
