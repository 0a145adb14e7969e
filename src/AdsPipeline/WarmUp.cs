using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;

namespace AdsPipeline;

/// <summary>
/// Does on another core what is much of an idle run's time. A failure here is met again, and reported, where the thing is first needed.
/// </summary>
internal static class WarmUp
{
    /// <summary>Loads the native libraries while the configuration is read.</summary>
    public static void Libraries()
    {
        _ = Task.Run(() =>
        {
            GdalRuntime.Start();
            using var memory = Database.InMemory();
            memory.Select<MetadataRow>(TableDefinition.Of<MetadataRow>().SelectFrom([]));
            CodeIdentity.Of(typeof(StageList).Assembly);
        });
    }

    /// <summary>Starts the JSON library while sources are checked.</summary>
    public static void Publishing(OutputFolder output) => _ = Task.Run(() => Json.Write(Seal.Find(output)));
}
