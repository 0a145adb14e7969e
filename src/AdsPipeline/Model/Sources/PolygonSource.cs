using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Model.Sources;

internal record PolygonSource : DataSource
{
    [Setting("An SQL condition that picks the polygons, such as COVER = 'forest'.")]
    public string? Filter { get; init; }
}
