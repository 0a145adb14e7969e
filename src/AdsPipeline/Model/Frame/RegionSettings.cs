using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Frame;

[Section("regions", "Polygons by which to summarise damage and hot spots, in place of the south, central and north thirds of the frame.")]
internal sealed record RegionSettings : PolygonSource
{
    [Setting("The field that names a region. Polygons with one name are one region.")]
    public string NameField { get; init; } = "name";
}
